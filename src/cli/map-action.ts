// What `mimocell map` does.
import { extname, join } from 'node:path';
import { InputError } from '../errors.js';
import { OutputFolder } from '../output/output-folder.node.js';
import { parseMap } from '../studies/map/map.js';
import type { MapSettings } from '../studies/map/options.js';
import { assumptionsText } from '../studies/map/output/assumptions.js';
import { MAP_FILES } from '../studies/map/output/files.js';
import { gridText, mapJson, networkTable, sectorTable } from '../studies/map/output/sector-tables.js';
import type { CoverageMap } from '../studies/map/result.js';
import { checkNotOverwritten, inputIfAny, type Input } from './inputs.js';
import type { OutputFlags } from './output.js';
import { namesFolder } from './output.js';
import { printThenWrite, warnOnce } from './print.js';
import { columns } from './result-text.js';
import { withScenario, type ScenarioFlags } from './scenario-input.js';
import { finishDespiteSignals } from './signals.js';
import { carryOutSpec, type RunFlags } from './simulation.js';

export interface MapFlags extends ScenarioFlags, RunFlags, Pick<MapSettings, 'step' | 'minSinr' | 'minPower'> {
  against?: string;
  origin?: string;
}

/** Of a larger network, the terminal shows the sectors with the least coverage. */
const MOST_ROWS = 30;

function mapText(map: CoverageMap): string {
  const serving = map.sectors.filter(({ areaKm2 }) => areaKm2 > 0);
  const shown =
    serving.length > MOST_ROWS ? serving.toSorted((a, b) => a.coverage! - b.coverage!).slice(0, MOST_ROWS) : serving;
  const [network, sectors] = [networkTable(map), sectorTable(map, shown)];
  const lines = [
    `${map.scenario.title ? `${map.scenario.title}: ` : ''}${gridText(map)}.`,
    assumptionsText(map)
      .replace(/(.{1,100})(?: |$)/g, '$1\n')
      .trim(),
    columns([network.head, ...network.rows] as string[][], 1),
    ...(shown.length < serving.length
      ? [`The ${shown.length} sectors with the least coverage, of ${serving.length}:`]
      : []),
    columns(
      [sectors.head, ...sectors.rows] as string[][],
      (column) => column === 0 || column === sectors.head.length - 1,
    ),
  ];
  return `${lines.join('\n\n')}\n`;
}

async function openFolder(out: string, inputs: Input[], force?: boolean): Promise<OutputFolder> {
  if (!(await namesFolder(out)))
    throw new InputError(
      `--out writes a folder of files, not one ${extname(out)} file. For a folder of that name, write ${out}/.`,
    );
  await checkNotOverwritten(
    '--out',
    out,
    inputs,
    MAP_FILES.map((name) => join(out, name)),
  );
  return OutputFolder.open(out, { kind: 'map', mayWrite: (name) => MAP_FILES.includes(name) }, { force });
}

/** Checks the outputs before any work, and returns the function that delivers the map to them. */
export async function prepareMapOutput({ out, json, force, checkpoint }: OutputFlags, inputs: Input[]) {
  const kept = [...inputs, ...inputIfAny('checkpoint', checkpoint)];
  const output = out === undefined ? undefined : await openFolder(out, kept, force);
  return (map: CoverageMap): Promise<void> =>
    finishDespiteSignals(() =>
      printThenWrite(json ? mapJson(map) : mapText(map), async () => {
        for (const warning of map.warnings) warnOnce(warning);
        if (!output) return console.error('Nothing is written without --out DIR.');
        await (await import('../studies/map/output/folder.node.js')).writeMapFolder(map, output);
        if (map.grid.unit === 'metres')
          console.error('The sites are in metres, so there is no map.kmz. --origin LAT,LON puts them on the Earth.');
        console.error(`Wrote ${out}, a folder: open its report.html`);
      }),
    );
}

export async function runMap(path: string | undefined, flags: MapFlags): Promise<void> {
  const { step, minSinr, minPower } = flags;
  const origin = flags.origin
    ?.split(/[,; ]+/)
    .map((part) => (part === '' ? NaN : Number(part))) as MapSettings['origin'];
  const other =
    flags.against === undefined
      ? undefined
      : await withScenario(flags.against, {}, async (scenario, inputs) => ({ scenario, inputs }));
  await withScenario(path, flags, async (scenario, read) => {
    const inputs = [...read, ...(other?.inputs ?? [])];
    const spec = parseMap(scenario, { step, minSinr, minPower, origin, against: other?.scenario });
    await carryOutSpec(spec, flags, { inputs, prepare: () => prepareMapOutput(flags, inputs) });
  });
}
