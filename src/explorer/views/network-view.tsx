import { useMemo, useState } from 'preact/hooks';
import { signed } from '../../math/numbers.js';
import { centroid } from '../../output/figures/ground.js';
import { extent } from '../../output/figures/palette.js';
import { rampColors } from '../../output/figures/ramp.js';
import { contains } from '../../radio/geometry/polygon.js';
import { keptInterferers, type Mode, type Point } from '../../radio/model/setup.js';
import { modesOf } from '../../studies/capacity/output/metrics.js';
import { runFigures } from '../../studies/capacity/output/run-figures.js';
import { siteUnit } from '../../studies/capacity/output/scope.js';
import type { Result } from '../../studies/capacity/result.js';
import { EVERY_INTERFERER_REMARK } from '../../studies/capacity/warnings.js';
import { SpotFacts, useSpot, Verdict } from '../map/spot-facts.js';
import type { Run } from '../runs/runs.js';
import { TABLE_MILLISECONDS, useCapacityRun } from '../runs/use-capacity-run.js';
import { GroundMap } from '../snapshot/ground-map.js';
import { SnapshotFacts } from '../snapshot/snapshot-facts.js';
import { spectrumFigure } from '../snapshot/spectrum-figure.js';
import { useSnapshot } from '../snapshot/use-snapshot.js';
import { useKept } from '../state/use-kept.js';
import type { Page } from '../state/use-page.js';
import { FigureView } from './figure-view.js';
import { ModeSelect } from './mode-select.js';
import { RunHeader } from './run-header.js';
import { Warnings } from './warnings.js';

/** The share of its size by which a map reaches past what it frames, on each side. */
const MAP_MARGIN = 0.04;

function Network({ run, result }: { run: Run<Result>; result: Result }) {
  const [{ layout, map, scenario }, { isStale, isDone }] = [result, run];
  const [chosen, setChosen] = useKept<Point | undefined>('mobile', undefined);
  const [draw, setDraw] = useState(0);
  const [wanted, setMode] = useKept<Mode>('mode of the network', 'none');
  const modes = modesOf([result]);
  const mode = modes.includes(wanted) ? wanted : modes[0];
  const frame = [...layout.area, ...layout.sites, ...layout.sites.flatMap(({ cell }) => cell)];
  const spans = (['x', 'y'] as const).map((axis) => extent(frame.map((corner) => corner[axis])));
  const reach = (0.5 + MAP_MARGIN) * Math.max(...spans.map(([least, most]) => most - least));
  // The mobile stays on the map. The models hold only beyond the minimum distance, and within a hall's walls.
  const isClear = (point: Point) =>
    [point.x, point.y].every((value, axis) => Math.abs(value - (spans[axis][0] + spans[axis][1]) / 2) <= reach) &&
    (!layout.hall || contains(layout.hall.walls, point)) &&
    layout.sites.every(({ x, y }) => Math.hypot(x - point.x, y - point.y) >= layout.minDistance);
  const outline = layout.parts?.[0] ?? layout.area;
  const middle = centroid(outline);
  const halfway = outline.map(({ x, y }) => ({ x: (x + middle.x) / 2, y: (y + middle.y) / 2 }));
  const mobile = [chosen, middle, ...halfway, ...outline].find((point) => point && isClear(point)) ?? outline[0];
  const [spot, snapshot] = [useSpot(scenario, mobile), useSnapshot(scenario, mobile, draw)];
  const spectrum = useMemo(() => snapshot.result && spectrumFigure(snapshot.result), [snapshot.result]);
  const finished = useMemo(
    () => (isDone ? runFigures(result).filter(({ name }) => name === 'map' || name === 'regions') : []),
    [isDone && result],
  );

  const values = map.capacity[mode] ?? [];
  const [least, most] = extent(values);
  const sectors = result.sectorsPerCell;
  const { fill } = rampColors([least, most]);
  const ramp = Array.from({ length: 9 }, (_, step) => fill(least + ((most - least) * step) / 8));
  const move = (to: Point): void => void (isClear(to) && setChosen(to));
  const fillsHall = layout.hall && !scenario.network.area;
  const shared = {
    result,
    fills: values.map(fill),
    mobile,
    snapshot: snapshot.isStale ? undefined : snapshot.result,
    move,
  };
  return (
    <>
      <section class={isStale ? 'card stale' : 'card'}>
        <div class="heading">
          <h2>Click a position to see one snapshot there</h2>
          <ModeSelect label="Mode of the map" modes={modes} mode={mode} setMode={setMode} />
        </div>
        <div class={fillsHall ? 'maps single' : 'maps'}>
          {!fillsHall && <GroundMap {...shared} label="The studied area" frame={layout.area} />}
          <GroundMap {...shared} label={layout.hall ? 'The hall' : 'The network'} frame={frame} />
        </div>
        <p class="ramp about">
          {(least / sectors).toFixed(1)} <i style={{ background: `linear-gradient(to right, ${ramp.join()})` }} />{' '}
          {(most / sectors).toFixed(1)} b/s/Hz, the ergodic capacity of {scenario.users ? 'one user' : 'one link'}. That
          is {least.toFixed(1)} to {most.toFixed(1)} {siteUnit(sectors)}.
        </p>
        <p class="about">
          The {(layout.hall?.facing ?? 'boresight') === 'boresight' ? 'wedge' : 'disc'} is the snapshot’s serving
          sector. Its rays are drawn as they leave it and as they reach the mobile, each as long as its amplitude.
          {layout.minDistance > 0 && ` No mobile comes within ${layout.minDistance} m of a site.`}
        </p>
        <Warnings
          texts={
            snapshot.result && keptInterferers(snapshot.result.setup) !== undefined ? [EVERY_INTERFERER_REMARK] : []
          }
        />
        <p class="verdict">{spot.result && <Verdict spot={spot.result} />}</p>
        <div class="spot">
          <SpotFacts run={spot} place={`${signed(Math.round(mobile.x))}, ${signed(Math.round(mobile.y))} m`} />
          <SnapshotFacts run={snapshot} drawAgain={() => setDraw(draw + 1)} />
        </div>
      </section>
      {spectrum && <FigureView figure={spectrum} run={{ ...snapshot, isStale: isStale || snapshot.isStale }} />}
      {finished.map((figure) => (
        <FigureView key={figure.name} figure={figure} run={run} />
      ))}
    </>
  );
}

export function NetworkView({ page }: { page: Page }) {
  const run = useCapacityRun(page, 2 * TABLE_MILLISECONDS);
  return (
    <>
      <RunHeader run={run} isAtFault={Boolean(page.reading.error)} />
      {run.result && <Network run={run} result={run.result} />}
    </>
  );
}
