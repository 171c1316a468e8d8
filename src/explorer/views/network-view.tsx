import { useMemo, useState } from 'preact/hooks';
import { centroid } from '../../figures/ground.js';
import { extent } from '../../figures/palette.js';
import { rampColors } from '../../figures/ramp.js';
import { runFigures } from '../../figures/run-figures.js';
import { MODE_LABELS, modesOf } from '../../formats/metrics.js';
import { sectorsOf, siteUnit } from '../../formats/scope.js';
import { signed } from '../../formats/numbers.js';
import { contains } from '../../geometry/polygon.js';
import { keptInterferers, type Mode, type Point } from '../../model/setup.js';
import type { Result } from '../../results/result.js';
import { EVERY_INTERFERER_REMARK } from '../../results/warnings.js';
import { toSetup } from '../../scenario/setup.js';
import { GroundMap } from '../snapshot/ground-map.js';
import { spectrumFigure } from '../snapshot/spectrum-figure.js';
import { useSnapshot, type Shown } from '../snapshot/use-snapshot.js';
import type { Run } from '../use-run.js';
import { FigureView } from './figure-view.js';
import { Warnings } from './warnings.js';
import { ModeSelect } from './mode-select.js';

function Facts({ snapshot: { setup, position, serving, sinrDb, couplingLossDb, capacity } }: { snapshot: Shown }) {
  const sites = setup.network.sites.flatMap(({ sectors }, site) => sectors.map(() => site));
  const facts = [
    [
      'Position',
      `${signed(Math.round(position.x))}, ${signed(Math.round(position.y))} m`,
      'East and north of the origin',
    ],
    ['Serving sector', `${serving}, of site ${sites[serving]}`, 'The strongest, with shadowing'],
    ['Wideband SINR', `${signed(sinrDb.toFixed(1))} dB`, 'Before fast fading'],
    ['Coupling loss', `${signed(couplingLossDb.toFixed(1))} dB`, 'With shadowing and antennas'],
    ...setup.modes.map((mode, index) => [
      MODE_LABELS[mode],
      `${capacity[index].toFixed(2)} b/s/Hz`,
      'This one link’s capacity',
    ]),
  ];
  return (
    <dl class="facts">
      {facts.map(([name, value, about]) => (
        <div>
          <dt>{name}</dt>
          <dd>{value}</dd>
          <dd class="about">{about}</dd>
        </div>
      ))}
    </dl>
  );
}

function Network({ result, isStale, isDone }: Run<Result> & { result: Result }) {
  const { layout, map, scenario } = result;
  const [chosen, setChosen] = useState<Point>();
  const [index, setIndex] = useState(0);
  const [wanted, setMode] = useState<Mode>('none');
  const modes = modesOf([result]);
  const mode = modes.includes(wanted) ? wanted : modes[0];
  // A snapshot shows one mobile with the whole band.
  const setup = useMemo(() => ({ ...toSetup(scenario), users: undefined }), [JSON.stringify(scenario)]);
  // The models hold only beyond the minimum distance, and within a hall's walls.
  const isClear = (point: Point) =>
    (!layout.hall || contains(layout.hall.walls, point)) &&
    layout.sites.every(({ x, y }) => Math.hypot(x - point.x, y - point.y) >= layout.minDistance);
  const outline = layout.parts?.[0] ?? layout.area;
  const middle = centroid(outline);
  const halfway = outline.map(({ x, y }) => ({ x: (x + middle.x) / 2, y: (y + middle.y) / 2 }));
  const mobile = [chosen, middle, ...halfway, ...outline].find((point) => point && isClear(point)) ?? outline[0];
  const snapshot = useSnapshot(setup, scenario.sampling.seed, { x: mobile.x, y: mobile.y, index });
  const spectrum = useMemo(() => snapshot.result && spectrumFigure(snapshot.result), [snapshot.result]);
  const finished = useMemo(
    () => (isDone ? runFigures(result).filter(({ name }) => name === 'map' || name === 'regions') : []),
    [isDone && result],
  );

  const values = map.capacity[mode] ?? [];
  const [least, most] = extent(values);
  const sectors = sectorsOf(result);
  const { fill } = rampColors([least, most]);
  const ramp = Array.from({ length: 9 }, (_, step) => fill(least + ((most - least) * step) / 8));
  const move = (to: Point): void => void (isClear(to) && setChosen(to));
  const fillsHall = layout.hall && !scenario.network.area;
  const shared = { result, fills: values.map(fill), mobile, snapshot: snapshot.result, move };
  return (
    <>
      <section class={isStale ? 'card stale' : 'card'}>
        <div class="heading">
          <h2>Click a position to see one snapshot there</h2>
          <div class="actions">
            <ModeSelect label="Mode of the map" modes={modes} mode={mode} setMode={setMode} />
            <button onClick={() => setIndex(index + 1)}>Draw again</button>
          </div>
        </div>
        <div class={fillsHall ? 'maps single' : 'maps'}>
          {!fillsHall && <GroundMap {...shared} label="The studied area" frame={layout.area} />}
          <GroundMap
            {...shared}
            label={layout.hall ? 'The hall' : 'The network'}
            frame={[...layout.area, ...layout.sites, ...layout.sites.flatMap(({ cell }) => cell)]}
          />
        </div>
        <p class="ramp about">
          {least.toFixed(1)} <i style={{ background: `linear-gradient(to right, ${ramp.join()})` }} /> {most.toFixed(1)}{' '}
          {siteUnit(sectors)}, ergodic; {(least / sectors).toFixed(1)} to {(most / sectors).toFixed(1)} per sector
        </p>
        <p class="about">
          The {(layout.hall?.facing ?? 'boresight') === 'boresight' ? 'wedge' : 'disc'} is the serving sector. Its rays
          are drawn as they leave it and as they reach the mobile, each as long as its amplitude.
          {layout.minDistance > 0 && ` No mobile comes within ${layout.minDistance} m of a site.`}
        </p>
        <Warnings texts={keptInterferers(setup) === undefined ? [] : [EVERY_INTERFERER_REMARK]} />
        {snapshot.error && <p class="fault">{snapshot.error.message}</p>}
        {snapshot.result && <Facts snapshot={snapshot.result} />}
      </section>
      {spectrum && <FigureView figure={spectrum} isStale={snapshot.isStale} />}
      {finished.map((figure) => (
        <FigureView key={figure.name} figure={figure} />
      ))}
    </>
  );
}

export function NetworkView({ run }: { run: Run<Result> }) {
  return run.result ? <Network {...run} result={run.result} /> : null;
}
