// The options of `link`, and the links that they ask for.
import { InputError } from '../errors.js';
import { CSIT_MODES, MODES, type Mode } from '../model/setup.js';
import { isTree, quote } from '../scenario/keys.js';
import { LIMITS, type Bounds } from '../scenario/limits.js';
import { outageLevels, parseSnrs } from '../scenario/snr-curve.js';
import { formatMeasure, measure, quantityFault, splitQuantity, type DimensionName } from '../scenario/units.js';
import { MODEL_OPTIONS, MODELS, type ModelOption, type LinkParameters } from './models.js';

/** The flags of `mimocell link`, in camel case. A list is an array, or text with commas. */
export interface SingleLinkOptions {
  /** `rayleigh`, the default, `kronecker`, `rician`, `tdl-a` to `tdl-e`, or `cdl-a` to `cdl-e`. */
  model?: string | readonly string[];
  /** Transmit × receive ports, such as `4x2`. The default is `2x2`. */
  size?: string | readonly string[];
  /** The total transmit power over the noise at a receive port: `10 dB`, a list, or a range. The default is `0..30dB:5`. */
  snr?: string | readonly string[];
  /** Any of the six modes. The default is `none`, `full`, `lisit` and `visit`. */
  csit?: string | readonly string[];
  /** Independent draws of each link's channel. The default is 10,000. */
  snapshots?: number;
  /** The default is 1. */
  seed?: number;
  /** Probabilities, or `none`. The default is 0.01 and 0.1, where there are enough snapshots. */
  outage?: string | number | readonly number[];
  /** Whether to add the power that waterfilling gives each eigenmode. */
  powers?: boolean;
  /** Between neighbouring ports at both ends, from 0 to 1. The default is 0.7 for `kronecker`, and 0 for `rician` and TDL. */
  correlation?: number;
  /** In place of `correlation`, at the transmitter. */
  txCorrelation?: number;
  /** In place of `correlation`, at the receiver. */
  rxCorrelation?: number;
  /** The direct ray's power over all the rest. The default is `10 dB` for `rician`, and the table's for profiles D and E. */
  kFactor?: string;
  /** Of TDL and CDL. The default is `100 ns`. */
  delaySpread?: string;
  /** Of TDL and CDL. The default is `10 MHz`. */
  bandwidth?: string;
  /** Of TDL and CDL. The default is 50. */
  subbands?: number;
  /** Of CDL's transmit array, in wavelengths. The default is 0.5. */
  txSpacing?: number | string;
  /** Of CDL's receive array, in wavelengths. The default is 0.5. */
  rxSpacing?: number | string;
  /** Of CDL's ports: `vertical`, the default, or `cross` for pairs at ±45° that send to pairs at 0° and 90°. */
  polarisation?: string;
}

const DEFAULTS = { model: 'rayleigh', size: '2x2', snr: '0..30dB:5', csit: CSIT_MODES, snapshots: 10_000, seed: 1 };
const MODEL_DEFAULTS = {
  ...{ correlation: 0, delaySpread: '100 ns', bandwidth: '10 MHz', subbands: 50 },
  ...{ txSpacing: 0.5, rxSpacing: 0.5, polarisation: 'vertical' },
};
export const LINK_OPTIONS = [...Object.keys(DEFAULTS), 'outage', 'powers', ...MODEL_OPTIONS] as Name[];

/** Checked options. */
export interface LinkJob {
  options: SingleLinkOptions;
  links: LinkParameters[];
  snrsDb: number[];
  modes: Mode[];
  snapshots: number;
  seed: number;
  outage: number[];
  withPowers: boolean;
}

type Name = keyof SingleLinkOptions;

/** How messages write an option's name. */
export type Spelling = (name: Name) => string;

/** Reads options one by one, and refuses a bad one by name. */
class OptionReader {
  constructor(
    private readonly values: SingleLinkOptions,
    private readonly spelling: Spelling,
  ) {}

  fault(name: Name, advice: string): InputError {
    return new InputError(`${this.spelling(name)} is ${quote(this.values[name])}. ${advice}`, name);
  }

  /** A list's items with commas between them. */
  text(name: Name): string {
    const items = [this.values[name]].flat();
    if (items.every((item) => typeof item === 'string' || typeof item === 'number')) return items.join();
    throw this.fault(name, 'It must be text or a list.');
  }

  words(name: Name): string[] {
    return this.text(name)
      .split(',')
      .map((word) => word.trim().toLowerCase());
  }

  choices<Choice extends string>(name: Name, known: readonly Choice[]): Choice[] {
    const words = [...new Set(this.words(name))] as Choice[];
    if (words.every((word) => known.includes(word))) return words;
    throw this.fault(name, `The choices are ${known.join(', ')}.`);
  }

  number(name: Name, [least, most]: Bounds, kind: 'number' | 'whole number' = 'number'): number {
    const value = this.values[name];
    const isKind = typeof value === 'number' && (kind === 'number' || Number.isInteger(value));
    if (isKind && value >= least && value <= most) return value;
    throw this.fault(name, `It must be a ${kind} from ${least} to ${most}.`);
  }

  quantity(name: Name, dimension: DimensionName, bounds: Bounds, example: string): number {
    const text = this.text(name);
    // No carrier is given, so a spacing in metres has no measure. A bare K-factor may be decibels or a ratio.
    const value = measure(dimension, text, { carrierHz: NaN, bandwidthHz: NaN });
    const lacksUnit = dimension !== 'spacing' && splitQuantity(text)?.unit === '';
    if (!lacksUnit && !quantityFault(dimension, text, bounds) && value >= bounds[0] && value <= bounds[1]) return value;
    const range = bounds.map((bound) => formatMeasure(dimension, bound)).join(' to ');
    throw this.fault(name, `It ${lacksUnit ? 'needs its unit, and ' : ''}must be from ${range}, such as "${example}".`);
  }
}

function sizesOf(read: OptionReader): { tx: number; rx: number }[] {
  const [mostTx, mostRx] = [LIMITS.bsAntennas[1], LIMITS.msAntennas[1]];
  const sizes = read.words('size').map((word) => {
    const [tx, rx] = /^(\d+) *[x×] *(\d+)$/.exec(word)?.slice(1).map(Number) ?? [];
    if (tx >= 1 && tx <= mostTx && rx >= 1 && rx <= mostRx) return { tx, rx };
    throw read.fault('size', `A size is transmit × receive ports, such as 4x2, from 1x1 to ${mostTx}x${mostRx}.`);
  });
  if (sizes.length > LIMITS.linkSizes) throw read.fault('size', `The limit is ${LIMITS.linkSizes} sizes.`);
  return [...new Map(sizes.map((size) => [`${size.tx}x${size.rx}`, size])).values()];
}

function linkOf(model: string, tx: number, rx: number, given: SingleLinkOptions, spelling: Spelling): LinkParameters {
  const { options, defaults } = MODELS[model];
  const values = { ...MODEL_DEFAULTS, ...defaults, ...given };
  const [read, takes] = [new OptionReader(values, spelling), (name: ModelOption) => options.includes(name)];
  const link: LinkParameters = { model, tx, rx, subbands: 1 };
  if (takes('correlation')) {
    for (const end of ['txCorrelation', 'rxCorrelation'] as const)
      link[end] = read.number(end in given ? end : 'correlation', LIMITS.correlation);
  }
  if (takes('kFactor') && 'kFactor' in values)
    link.kFactorDb = read.quantity('kFactor', 'ratio', LIMITS.kFactorDb, '10 dB');
  if (takes('delaySpread')) {
    link.subbands = read.number('subbands', LIMITS.subbands, 'whole number');
    link.bandwidthHz = read.quantity('bandwidth', 'frequency', LIMITS.bandwidthHz, '10 MHz');
    link.delaySpreadSeconds = read.quantity('delaySpread', 'time', LIMITS.delaySpreadSeconds, '100 ns');
  }
  if (takes('polarisation')) {
    for (const end of ['txSpacing', 'rxSpacing'] as const)
      link[`${end}Wavelengths`] = read.quantity(end, 'spacing', LIMITS.spacingWavelengths, 'λ/2');
    const [polarisation, other] = read.choices('polarisation', ['vertical', 'cross']);
    if (other) throw read.fault('polarisation', 'It must be one of the two.');
    if (polarisation === 'cross' && (tx % 2 || rx % 2))
      throw read.fault('polarisation', `Its ports come in pairs, so both counts must be even, and not ${tx}x${rx}.`);
    link.polarisation = polarisation;
  }
  return link;
}

function refuseUnused(given: SingleLinkOptions, models: string[], spelling: Spelling): void {
  const takes = (name: ModelOption) => (model: string) => MODELS[model].options.includes(name);
  const unused = MODEL_OPTIONS.find((name) => name in given && !models.some(takes(name)));
  if (unused) {
    const takers = Object.keys(MODELS).filter(takes(unused)).join(', ');
    throw new InputError(`${spelling(unused)} has no effect on ${models.join(' or ')}. It is for ${takers}.`, unused);
  }
  if ('correlation' in given && 'txCorrelation' in given && 'rxCorrelation' in given)
    throw new InputError(`${spelling('correlation')} has no effect, as each end has its own.`, 'correlation');
}

export function checkedLinkJob(options: SingleLinkOptions = {}, spelling: Spelling = (name) => name): LinkJob {
  if (!isTree(options)) throw new InputError(`The options are ${quote(options)}. They must be an object.`);
  const stray = Object.keys(options).find((name) => !LINK_OPTIONS.includes(name as Name));
  if (stray) throw new InputError(`Unknown option ${quote(stray)}. The options are ${LINK_OPTIONS.join(', ')}.`, stray);
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  const values: SingleLinkOptions = { ...DEFAULTS, ...given };
  const read = new OptionReader(values, spelling);
  const [models, sizes] = [read.choices('model', Object.keys(MODELS)), sizesOf(read)];
  refuseUnused(given, models, spelling);
  if (![undefined, true, false].includes(values.powers)) throw read.fault('powers', 'It must be true or false.');
  const [modes, snapshots] = [
    read.choices('csit', MODES),
    read.number('snapshots', LIMITS.linkSnapshots, 'whole number'),
  ];
  const levels = 'outage' in given ? read.text('outage') || 'none' : undefined;
  return {
    options: structuredClone(values),
    links: models.flatMap((model) => sizes.map(({ tx, rx }) => linkOf(model, tx, rx, given, spelling))),
    snrsDb: [...new Set(parseSnrs(spelling('snr'), read.text('snr'), LIMITS.linkSnrDb))],
    modes: MODES.filter((mode) => modes.includes(mode)),
    snapshots,
    seed: read.number('seed', LIMITS.seed, 'whole number'),
    outage: outageLevels(spelling('outage'), levels, snapshots, 'each link'),
    withPowers: values.powers === true,
  };
}
