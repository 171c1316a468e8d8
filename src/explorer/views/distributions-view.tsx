import { useMemo } from 'preact/hooks';
import { runFigures } from '../../figures/run-figures.js';
import { distributionPanels } from '../../figures/sweep-figures.js';
import type { Result } from '../../results/result.js';
import type { Run } from '../use-run.js';
import { FigureView } from './figure-view.js';
import type { Pin } from './pins.js';

export function DistributionsView({ run: { result, isStale }, pins }: { run: Run<Result>; pins: Pin[] }) {
  const figures = useMemo(() => {
    if (!result) return [];
    const own = runFigures(result).filter(({ name }) => name.endsWith('-cdf'));
    if (pins.length === 0) return own;
    const pinned = pins.map(({ name, result }) => ({ label: name, result }));
    const panels = distributionPanels([{ label: 'Now', result }, ...pinned]);
    return [
      { name: 'pinned-cdf', title: 'Beside the pinned scenarios', caption: 'All snapshots pooled.', panels },
      ...own,
    ];
  }, [result, pins]);
  return (
    <>
      {figures.map((figure) => (
        <FigureView key={figure.name} figure={figure} isStale={isStale} />
      ))}
    </>
  );
}
