// A lone user's NR rate in each direction, from its link budget. docs/reference/maps.md has the formulas.
import { bisectRight, max, mean, range } from 'd3-array';
import { fromDecibels, toDecibels } from '../../math/portable-math.js';
import { contextOf } from '../../scenario/defaults.js';
import { findKey, getKey } from '../../scenario/keys.js';
import type { ParsedScenario } from '../../scenario/parsed.js';
import { THERMAL_NOISE_DBM_PER_HZ } from '../../scenario/sections/radio.js';
import { bandOf, inSiUnits, type Quantity } from '../../scenario/units.js';
import { carriesData, slotFormats, uplinkSlotShares, type Direction } from '../nr/frame.js';
import { DEFAULT_RANK } from '../nr/keys/keys.js';
import { slotSecondsOf } from '../nr/keys/rules.js';
import { effectiveSinr } from '../nr/mac/block-errors.js';
import { dataElements, estimationError } from '../nr/mac/dmrs.js';
import { survives, type McsTarget } from '../nr/mac/link-adaptation.js';
import { downlinkOverhead, pucchPrbs, uplinkOverhead } from '../nr/mac/overhead.js';
import { mprShare, P0_HERTZ } from '../nr/mac/power-control.js';
import { MOST_ELEMENTS_PER_PRB, SUBCARRIERS_PER_PRB } from '../nr/mac/transport-block.js';
import { MCS_TABLES } from '../nr/tables.js';
import { modeGains } from './link-rate.js';
import { carrierOf } from './rsrp.js';

/** Each gives Mb/s, and rises with its argument. */
export interface LoneRates {
  /** Of the SINR from one port with all of the sector's power. */
  downlink(sinr: number): number;
  /** Of the power gain between one port at each end. */
  uplink(couplingGain: number): number;
}

/** The uplink tries grants of these shares of its band. */
const GRANT_SHARES = range(9).flatMap((halvings) => [1, 0.7].map((share) => share / (1 << halvings)));
/** The PRBs over which a receiver averages its estimates. */
const BUNDLE_PRBS = 4;
/** What each direction has, unless the scenario is of that direction and sets another. */
const USUAL = {
  downlink: { maxRank: DEFAULT_RANK, dmrsSymbols: 1, delayWindowPercent: 100 },
  uplink: { maxRank: DEFAULT_RANK, dmrsSymbols: 2, delayWindowPercent: 0 },
};

const HALVINGS = 30;

/** The least number between two that passes a test, which all greater ones pass too. */
export function leastThat(passes: (value: number) => boolean, low: number, high: number): number {
  for (let step = 0; step < HALVINGS; step++) {
    const middle = (low + high) / 2;
    if (passes(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/** Gives a key of `nr` in SI units, or its default where the scenario lacks it. */
function settingsOf({ written }: ParsedScenario): (name: string) => number {
  const { defaults } = contextOf(written, written.files).profile;
  return (name) => {
    const { key, dimension, default: usual } = findKey(`nr.${name}`);
    const value = getKey(written, key) ?? defaults[key] ?? usual;
    return dimension ? inSiUnits(dimension, value as Quantity, bandOf(written.radio)) : Number(value);
  };
}

/** The SINR of one port at which a block of an MCS gets through, and the bits that it then carries in a resource element. */
interface Step {
  qm: number;
  needDb: number;
  bits: number;
}

/** Link adaptation has no errors left this far above the highest MCS. */
const CLEAN_MARGIN_DB = 3;
const SINR_SPAN_DB = [-50, 100] as const;

/**
 * By the engine's own rule of link adaptation. An MCS that cannot be reached is left out.
 * @param blockElements Of one layer of a block over the whole band.
 * @param sinrsAt The SINRs of all layers and levels of fading, for one port's.
 */
function stepsOf(
  coding: McsTarget,
  rank: number,
  blockElements: number,
  sinrsAt: (sinr: number) => Float64Array,
): Step[] {
  const elements = sinrsAt(1).fill(1);
  return MCS_TABLES[coding.mcsTable].flatMap(({ qm, codeRate, beta }, mcs) => {
    function passes(sinrDb: number): boolean {
      const sinr = effectiveSinr({ count: elements.length, sinrs: sinrsAt(fromDecibels(sinrDb)), elements }, beta);
      return sinr > 0 && survives(coding, mcs, rank * blockElements, sinr, 1 - coding.targetBler);
    }
    return passes(SINR_SPAN_DB[1])
      ? { qm, needDb: leastThat(passes, ...SINR_SPAN_DB), bits: rank * qm * codeRate }
      : [];
  });
}

/** The line through the middles of the steps, less the blocks that fail. HARQ carries it on below the lowest. */
function curveThrough(steps: Step[], targetBler: number, attempts: number): (sinrDb: number) => number {
  const top = steps.at(-1);
  if (!top) return () => 0;
  const middlesDb = steps.map(({ needDb }, at) => (needDb + (steps[at + 1]?.needDb ?? needDb)) / 2);
  const knotsDb = [...middlesDb, top.needDb + CLEAN_MARGIN_DB];
  const bits = [...steps.map((step) => step.bits * (1 - targetBler)), top.bits];
  const leastDb = knotsDb[0] - toDecibels(attempts);
  return (sinrDb) => {
    const next = bisectRight(knotsDb, sinrDb);
    if (next === 0) return sinrDb < leastDb ? 0 : bits[0] * fromDecibels(sinrDb - knotsDb[0]);
    if (next === bits.length) return top.bits;
    const share = (sinrDb - knotsDb[next - 1]) / (knotsDb[next] - knotsDb[next - 1]);
    return bits[next - 1] + share * (bits[next] - bits[next - 1]);
  };
}

/**
 * The share of a beam's gain that the sector's knowledge keeps, with so many ports. These are the squared cosines between the
 * reported and the true modes that the NR engine gives in UMa, as `reports.similarity`.
 */
function beamShare(csi: string, ports: number): number {
  const doublings = toDecibels(ports) / toDecibels(2);
  const lossDb = { etype2: 0.2 * doublings, type1: 0.55 * doublings, srs: Math.min(doublings, 1) }[csi] ?? 0;
  return fromDecibels(-lossDb);
}

/** The gains of all layers as they fade. A mobile's one precoder for its whole grant forms no beam, and nor does a sector without reports. */
function layerGains({ bs, ms, nr }: ParsedScenario, direction: Direction, mobilePorts: number, rank: number): number[] {
  const csi = nr.csi ?? String(findKey('nr.csi').default);
  const [sector, mobile] = [bs, ms].map(({ polarisation }) => polarisation !== 'vertical');
  const [isUplink, isBlind] = [direction === 'uplink', csi === 'none'];
  // A sender without a beam uses a port for each layer, and at least one of each polarisation.
  const sending = (ports: number, isDual: boolean): number => Math.min(ports, isDual ? 2 * Math.ceil(rank / 2) : rank);
  const gains = isUplink
    ? modeGains(bs.antennas, sending(mobilePorts, mobile), sector, mobile)
    : modeGains(isBlind ? sending(bs.antennas, sector) : bs.antennas, mobilePorts, sector, mobile);
  const share = isUplink ? 1 : beamShare(csi, bs.antennas);
  return gains.slice(0, rank).flatMap((levels) => levels.map((gain) => share * gain));
}

function linkIn(scenario: ParsedScenario, direction: Direction) {
  const [{ bs, ms, nr }, setting] = [scenario, settingsOf(scenario)];
  const { prbs, spacingHz } = carrierOf(scenario);
  const [duplex, isUplink] = [nr.duplex ?? 'fdd', direction === 'uplink'];
  const slotSeconds = slotSecondsOf({ nr: { subcarrierSpacingHz: spacingHz } });
  const { maxRank, dmrsSymbols, delayWindowPercent } = nr.direction === direction ? nr : USUAL[direction];
  const periodSlots = setting('csiPeriod') / slotSeconds;
  const overhead = isUplink
    ? uplinkOverhead(periodSlots, uplinkSlotShares(duplex))
    : downlinkOverhead({ prbs, ports: bs.antennas, periodSlots, slotSeconds });
  const hasOverhead = nr.overhead !== 'none';
  const elements = mean(slotFormats(duplex, direction, hasOverhead ? overhead : undefined), (format) =>
    carriesData(format) ? dataElements(format, dmrsSymbols) : 0,
  )!;
  const mobilePorts = isUplink ? Math.min(ms.antennas, setting('mobilePorts') || 2) : ms.antennas;
  const error = nr.estimation === 'ideal' ? 0 : estimationError(BUNDLE_PRBS, dmrsSymbols, delayWindowPercent / 100);
  const receivingPorts = isUplink ? bs.antennas : ms.antennas;
  const distortion = (setting('evm') / 100) * (setting('evm') / 100);
  /** Each receiving port estimates its own share of a layer, so a weak layer is combined with weights that are mostly noise. */
  const received = (sinr: number): number => 1 / ((1 + error + (error * receivingPorts) / sinr) / sinr + distortion);
  const prbMbps = elements / slotSeconds / 1e6;
  const coding = { mcsTable: setting('mcsTable') as 1 | 2, targetBler: setting('targetBler') };
  // The power is split evenly among the layers.
  const byRank = range(1, Math.min(maxRank, bs.antennas, mobilePorts) + 1).map((rank) => {
    const levels = Float64Array.from(layerGains(scenario, direction, mobilePorts, rank));
    return stepsOf(coding, rank, prbs * MOST_ELEMENTS_PER_PRB, (sinr) =>
      levels.map((gain) => received((sinr * gain) / rank)),
    );
  });
  return {
    setting,
    prbs: isUplink && hasOverhead ? Math.max(prbs - pucchPrbs(prbs), 1) : prbs,
    prbHertz: SUBCARRIERS_PER_PRB * spacingHz,
    modulations: [...new Set(MCS_TABLES[coding.mcsTable].map(({ qm }) => qm))],
    /** Gives the Mb/s of one PRB at the best rank, against one port's SINR in dB. */
    prbRate(highestQm = Infinity): (sinrDb: number) => number {
      const curves = byRank.map((steps) =>
        curveThrough(
          steps.filter(({ qm }) => qm <= highestQm),
          coding.targetBler,
          setting('harqAttempts'),
        ),
      );
      return (sinrDb) => prbMbps * max(curves, (bitsAt) => bitsAt(sinrDb))!;
    },
  };
}

function downlinkRate(scenario: ParsedScenario): LoneRates['downlink'] {
  const { prbs, prbRate } = linkIn(scenario, 'downlink');
  const rateAt = prbRate();
  return (sinr) => prbs * rateAt(toDecibels(sinr));
}

/** At the best width of grant and the best modulation, since a higher one must back its power off. */
function uplinkRate(scenario: ParsedScenario): LoneRates['uplink'] {
  const { setting, prbs, prbHertz, modulations, prbRate } = linkIn(scenario, 'uplink');
  const [limitDbm, alpha] = [setting('mobilePower'), setting('alpha')];
  const prbP0Dbm = setting('p0') + toDecibels(prbHertz / P0_HERTZ);
  const prbNoiseDbm = THERMAL_NOISE_DBM_PER_HZ + setting('sectorNoiseFigure') + toDecibels(prbHertz);
  const grants = modulations.flatMap((qm) => {
    const rateAt = prbRate(qm);
    return GRANT_SHARES.map((share) => {
      const width = Math.max(share * prbs, 1);
      const backOff = scenario.nr.mpr === 'none' ? 1 : mprShare(qm, share <= 1 / 2);
      return { width, rateAt, mostPrbDbm: limitDbm + toDecibels(backOff / width) };
    });
  });
  return (gain) => {
    const lossDb = -toDecibels(gain);
    return max(grants, ({ width, rateAt, mostPrbDbm }) => {
      const sentDbm = Math.min(prbP0Dbm + alpha * lossDb, mostPrbDbm);
      return width * rateAt(sentDbm - lossDb - prbNoiseDbm);
    })!;
  };
}

export const loneRates = (scenario: ParsedScenario): LoneRates => ({
  downlink: downlinkRate(scenario),
  uplink: uplinkRate(scenario),
});
