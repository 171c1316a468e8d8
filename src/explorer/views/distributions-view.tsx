import { useMemo } from 'preact/hooks';
import { runFigures } from '../../studies/capacity/output/run-figures.js';
import { distributionPanels } from '../../studies/capacity/output/sweep-figures.js';
import { FIGURE_MILLISECONDS, useCapacityRun } from '../runs/use-capacity-run.js';
import { pinsOf, PRESENT_NAME } from '../state/pins.js';
import type { Page } from '../state/use-page.js';
import { FigureView } from './figure-view.js';
import { RunHeader } from './run-header.js';

export function DistributionsView({ page }: { page: Page }) {
  const run = useCapacityRun(page, FIGURE_MILLISECONDS);
  const { result } = run;
  const figures = useMemo(() => {
    if (!result) return [];
    const own = runFigures(result).filter(({ name }) => name.endsWith('-cdf'));
    const pinned = pinsOf('capacity', page.pins).map(({ name, result }) => ({ label: name, result }));
    if (pinned.length === 0) return own;
    const panels = distributionPanels([{ label: PRESENT_NAME, result }, ...pinned]);
    return [
      { name: 'pinned-cdf', title: 'Beside the pinned scenarios', caption: 'All snapshots pooled.', panels },
      ...own,
    ];
  }, [result, page.pins]);
  return (
    <>
      <RunHeader run={run} isAtFault={Boolean(page.reading.error)} />
      {figures.map((figure) => (
        <FigureView key={figure.name} figure={figure} run={run} />
      ))}
    </>
  );
}
