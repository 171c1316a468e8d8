// The options of `link`, and the links that they ask for.
import { InputError } from '../../errors.js';
import { CSIT_MODES, MODES, type Mode } from '../../radio/model/setup.js';
import { LIMITS } from '../../scenario/limits.js';
import { givenOptions, OptionReader, type Spelling } from '../../scenario/option-reader.js';
import { outageLevels, parseSnrs } from '../../scenario/snr-curve.js';
import { MODEL_OPTIONS, MODELS, type LinkParameters, type ModelOption } from './models.js';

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
export const LINK_OPTIONS = [
  ...Object.keys(DEFAULTS),
  'outage',
  'powers',
  ...MODEL_OPTIONS,
] as (keyof SingleLinkOptions)[];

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

function sizesOf(read: OptionReader<SingleLinkOptions>): { tx: number; rx: number }[] {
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
  const given = givenOptions(options, LINK_OPTIONS);
  const values: SingleLinkOptions = { ...DEFAULTS, ...given };
  const read = new OptionReader(values, spelling);
  const [models, sizes] = [read.choices('model', Object.keys(MODELS)), sizesOf(read)];
  refuseUnused(given, models, spelling);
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
    withPowers: read.flag('powers'),
  };
}
