// The options of an export, and the arrays that they choose.
import { InputError } from '../../../errors.js';
import type { ArraySpec } from '../../../output/arrays/writer.js';
import { checkOptions, type RunOptions } from '../../../runtime/options.js';
import { LIMITS } from '../../../scenario/limits.js';
import { givenOptions, OptionReader, type Spelling } from '../../../scenario/option-reader.js';

/** The flags of `mimocell channels`. */
export interface ExportOptions extends Pick<
  RunOptions<never>,
  'threads' | 'kernel' | 'signal' | 'onProgress' | 'onWarning'
> {
  /** The path of an `.npz` or `.mat` file. */
  out: string;
  /** How many, each at a position of its own. The default is `sampling.positions`, or every place of a file of paths. */
  snapshots?: number;
  /** For a system-level scenario: how many counted slots of a drop. */
  slots?: number;
  /** With `slots`: how many drops, which become a first axis of every array. Without it there is one, and no such axis. */
  drops?: number;
  /** The number of the first of them, from 0. */
  firstDrop?: number;
  /** With `slots`: whether `H` has only the serving links. */
  serving?: boolean;
  /** The only arrays to write, as a list or with commas. `labels`, `paths` and `all` each stand for several. */
  arrays?: string | readonly string[];
  /** Whether to add `H` and `R`. */
  response?: boolean;
  /** Whether to write real and complex numbers in single precision. */
  single?: boolean;
  /** Makes each snapshot a time series of this many instants. */
  steps?: number;
  /** From one step to the next. The default is `1 ms`. */
  interval?: string;
  /** Of the mobile in a time series. The default is `3 km/h`. */
  speed?: string;
}

/** What `exportChannels` wrote. */
export interface ExportReport {
  kind: 'channels';
  file: string;
  bytes: number;
  snapshots?: number;
  slots?: number;
  /** By array, as NumPy sees them. */
  shapes: Record<string, number[]>;
}

const RUN_OPTIONS = ['threads', 'kernel', 'signal', 'onProgress', 'onWarning'] as const;
export const EXPORT_OPTIONS = [
  'out',
  'snapshots',
  'slots',
  'drops',
  'firstDrop',
  'serving',
  'arrays',
  'response',
  'single',
  'steps',
  'interval',
  'speed',
] as const;

export type ExportReader = OptionReader<ExportOptions>;

export function exportReader(options: ExportOptions, spelling?: Spelling): ExportReader {
  const given = givenOptions(options, [...EXPORT_OPTIONS, ...RUN_OPTIONS]);
  checkOptions(Object.fromEntries(RUN_OPTIONS.map((name) => [name, given[name]])));
  const read = new OptionReader(given, spelling);
  if (typeof given.out !== 'string') throw read.fault('out', 'It must be the path of an .npz or .mat file.');
  return read;
}

export function timeSeriesOf({ values, spelling }: ExportReader) {
  if (values.steps === undefined) {
    const stray = (['interval', 'speed'] as const).find((name) => name in values);
    if (stray) throw new InputError(`${spelling(stray)} is for a time series. Add ${spelling('steps')}.`, stray);
    return undefined;
  }
  const read = new OptionReader({ interval: '1 ms', speed: '3 km/h', ...values }, spelling);
  return {
    steps: read.number('steps', LIMITS.exportedSteps, 'whole number'),
    intervalSeconds: read.quantity('interval', 'time', LIMITS.slotSeconds, '1 ms'),
    speedMetresPerSecond: read.quantity('speed', 'speed', LIMITS.speedKmh, '30 km/h') / 3.6,
  };
}

const LABELS = ['los', 'indoors', 'heights', 'serving'];
const PATHS = ['gain', 'delay', 'aod', 'zod', 'aoa', 'zoa', 'positions', 'site_positions', 'frequency'];
const GROUPS = new Map([
  ['labels', LABELS],
  ['paths', PATHS],
]);

export const asksForPaths = (read: ExportReader): boolean =>
  read.values.arrays !== undefined && read.words('arrays').includes('paths');

/** Those of `known` that the option `arrays` names, or else the usual ones, in the order of `known`. */
export function chosenArrays<Spec extends ArraySpec>(read: ExportReader, known: Spec[], usual: Spec[]): Spec[] {
  const names = known.map(({ name }) => name);
  const namesOf = (word: string): string[] => {
    const found = word === 'all' ? names : (GROUPS.get(word) ?? names.filter((name) => name.toLowerCase() === word));
    if (found.length > 0 && found.every((name) => names.includes(name))) return found;
    throw read.fault(
      'arrays',
      `This export has no "${word}". It has ${names.join(', ')}, and labels, paths or all for several.`,
    );
  };
  const chosen =
    read.values.arrays === undefined ? usual.map(({ name }) => name) : read.words('arrays').flatMap(namesOf);
  if (read.flag('response')) chosen.push('H', 'R');
  return known.filter(({ name }) => chosen.includes(name));
}
