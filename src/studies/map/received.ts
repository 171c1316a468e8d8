// What each draw receives at one place, and the means and counts over the draws. The loops are in assembly/map.ts.
import { MimocellError } from '../../errors.js';
import { between, octaveNodes, octavesOf } from '../../math/octave-table.js';
import { fromDecibels, roughExp, toDecibels } from '../../math/portable-math.js';
import type { Host } from '../../runtime/executors/engine.js';
import { DRAWS, DRAWS_PER_REPLICATE, REPLICATES, type SiteDraws } from './draws.js';
import type { LoneRates } from './lone-user.js';

let compiled: WebAssembly.Module | undefined;

export async function loadLoops({ read }: Host): Promise<WebAssembly.Module> {
  try {
    // The address is written out, so that bundlers find it.
    return (compiled ??= await WebAssembly.compile(await read(new URL('../../../wasm/map.wasm', import.meta.url))));
  } catch (error) {
    throw new MimocellError(`The map's module, wasm/map.wasm, could not be loaded: ${(error as Error).message}`);
  }
}

type LoopName = 'addSite' | 'addSteady' | 'takeStronger' | 'sumDraws' | 'countDraws';
type Loops = Record<LoopName, (...numbers: number[]) => void> & { memory: WebAssembly.Memory };

/** A level is looked up by the top 16 bits of its single, in steps of at most 0.034 dB. Their errors cancel over the draws. */
const STEPS_PER_OCTAVE = 128;
/** Rates are computed at these coarser steps, between the octaves of ±180 dB, and interpolated. */
const [RATE_STEPS, FIRST_OCTAVE, LAST_OCTAVE] = [8, 67, 187];
/** A table's entry, and a replicate's sums and counts, are each one vector. */
export const LANES = 4;
const [DOWNLINK, UPLINK] = [2, 3];

export interface LinkBudget {
  noiseDbm: number;
  /** The share of their power with which other sectors interfere. */
  load: number;
  bands: number;
  /** For each draw, the factor by which its wall or car weakens every signal. */
  mobileLosses: Float64Array;
  rateMbps(sinr: number): number;
  lone: LoneRates;
  /** What a draw needs for each target. Powers are in mW over the whole band. */
  least: Record<'rsrpPower' | 'downlinkSinr' | 'uplinkGain' | 'coverageSinr' | 'coveragePower', number>;
}

/** For the middle of each step of a single's top bits: its decibels, its two rates as an SINR, and the uplink's as a gain. */
function tabulateLevels({ rateMbps, lone }: LinkBudget): Float32Array {
  const nodes = octaveNodes(FIRST_OCTAVE, LAST_OCTAVE, RATE_STEPS);
  const uplink = (gain: number): number => (gain > 1 ? 0 : lone.uplink(gain));
  const rates = [rateMbps, lone.downlink, uplink].map((rateAt) => Float64Array.from(nodes, (node) => rateAt(node)));
  rates[2].fill(lone.uplink(1), nodes.indexOf(1));
  const withinOctave = Array.from({ length: STEPS_PER_OCTAVE }, (_, step) =>
    toDecibels(1 + (step + 0.5) / STEPS_PER_OCTAVE),
  );
  const [table, octaveDb] = [new Float32Array(LANES * 256 * STEPS_PER_OCTAVE), toDecibels(2)];
  for (let step = 0; LANES * step < table.length; step++) {
    const octaves = (step + 0.5) / STEPS_PER_OCTAVE;
    const place = RATE_STEPS * (Math.min(Math.max(octaves, FIRST_OCTAVE), LAST_OCTAVE) - FIRST_OCTAVE);
    table[LANES * step] = (Math.floor(octaves) - 127) * octaveDb + withinOctave[step % STEPS_PER_OCTAVE];
    for (let lane = 1; lane < LANES; lane++)
      table[LANES * step + lane] = between(rates[lane - 1], Math.floor(place), place % 1);
  }
  return table;
}

/** A site's draws in the module's memory. */
interface StoredDraws {
  links: number;
  shadowings: number[];
}

const ROW_BYTES = 4 * DRAWS;
const BAND_BYTES = 3 * ROW_BYTES;
const REPLICATE_BYTES = 4 * DRAWS_PER_REPLICATE;
const PAGE_BYTES = 65_536;
/** Powers over the noise are held within this factor of 1, which leaves singles room for shadowing and sums. */
const REACH = 1e22;

const held = (power: number): number => (power < 1 / REACH ? 1 / REACH : power > REACH ? REACH : power);

export class Received {
  /** Of each replicate, after `average`. */
  readonly sinrDb = new Float64Array(REPLICATES);
  readonly rateMbps = new Float64Array(REPLICATES);
  readonly coverage = new Float64Array(REPLICATES);
  /** A lone user's rates: their means over all draws, and those at the mean SINR and coupling gain in dB. */
  readonly mean = { downlinkMbps: 0.5, uplinkMbps: 0.5 };
  readonly typical = { downlinkMbps: 0.5, uplinkMbps: 0.5 };
  /** After `count`: for each replicate, how many of its draws meet each of `TARGET_NAMES`. */
  readonly counts = new Int32Array(LANES * REPLICATES);

  private readonly loops: Loops;
  private singles = new Float32Array();
  private end = 0;
  private readonly draws = new Map<SiteDraws, StoredDraws>();
  /** Addresses. */
  private readonly mobiles: number;
  private readonly least: number;
  private readonly sums: number;
  private readonly bands: number;
  private readonly savedBands: number;
  private table?: number;
  /** For each band, the interference that all draws have alike. */
  private readonly steady: Float64Array;
  private readonly savedSteady: Float64Array;
  private readonly perNoise: number;

  constructor(
    module: WebAssembly.Module,
    private readonly budget: LinkBudget,
  ) {
    const { noiseDbm, bands, mobileLosses, least } = budget;
    this.loops = new WebAssembly.Instance(module).exports as unknown as Loops;
    this.perNoise = fromDecibels(-noiseDbm);
    this.mobiles = this.put(mobileLosses);
    this.bands = this.put(new Float32Array((bands * BAND_BYTES) / 4));
    this.savedBands = this.put(new Float32Array((bands * BAND_BYTES) / 4));
    this.sums = this.put(new Float32Array(2 * LANES * REPLICATES));
    const [rsrp, power] = [least.rsrpPower, least.coveragePower].map((own) => own * this.perNoise);
    this.least = this.put([rsrp, least.downlinkSinr, least.uplinkGain, least.coverageSinr, power, 0, 0, 0]);
    this.steady = new Float64Array(bands);
    this.savedSteady = new Float64Array(bands);
  }

  stored(draws: SiteDraws): StoredDraws {
    const known = this.draws.get(draws);
    if (known) return known;
    const own = { links: this.put(draws.losThresholds), shadowings: draws.shadowings.map((row) => this.put(row)) };
    this.draws.set(draws, own);
    return own;
  }

  clear(): void {
    this.singles.fill(0, this.bands / 4, this.savedBands / 4);
    this.steady.fill(0);
  }

  /** Keeps what was added so far, so that `restore` can try several last sites on it. */
  save(): void {
    this.singles.copyWithin(this.savedBands / 4, this.bands / 4, this.savedBands / 4);
    this.savedSteady.set(this.steady);
  }

  restore(): void {
    this.singles.copyWithin(this.bands / 4, this.savedBands / 4, this.sums / 4);
    this.steady.set(this.savedSteady);
  }

  /**
   * Powers are in mW, of the site's strongest sector and without shadowing.
   * @param others The power of its other sectors over that.
   * @param sent What that sector sends, by which its power here becomes a coupling gain.
   */
  addSite(
    band: number,
    links: number,
    losShadowing: number,
    nlosShadowing: number,
    losProbability: number,
    los: number,
    nlos: number,
    others: number,
    sent: number,
  ): void {
    const { perNoise } = this;
    this.loops.addSite(
      this.bands + band * BAND_BYTES,
      ROW_BYTES,
      links,
      losShadowing,
      nlosShadowing,
      losProbability,
      held(los * perNoise),
      held(nlos * perNoise),
      others,
      1 / (sent * perNoise),
    );
  }

  /** Adds the same interference to every draw. */
  addSteady(band: number, power: number): void {
    this.steady[band] += power;
  }

  /** Gives each draw its server, and sets `counts`. Nothing more can be added then. */
  count(): void {
    const { loops, bands, steady, singles, counts } = this;
    for (let band = 0; band < steady.length; band++) {
      loops.addSteady(bands + band * BAND_BYTES, ROW_BYTES, held(steady[band] * this.perNoise));
      if (band > 0) loops.takeStronger(bands, bands + band * BAND_BYTES, ROW_BYTES);
    }
    loops.countDraws(this.sums, bands, ROW_BYTES, REPLICATE_BYTES, this.mobiles, this.least, this.budget.load);
    for (let at = 0, first = this.sums / 4; at < counts.length; at++) counts[at] = singles[first + at];
  }

  /** `count`, and then the means. */
  average(): void {
    this.table ??= this.put(tabulateLevels(this.budget));
    this.count();
    const { loops, singles } = this;
    loops.sumDraws(this.sums, this.bands, ROW_BYTES, REPLICATE_BYTES, this.mobiles, this.table, this.budget.load);
    let [sinrDb, gainDb, downlinkMbps, uplinkMbps] = [0, 0, 0, 0];
    for (let replicate = 0, at = this.sums / 4; replicate < REPLICATES; replicate++, at += 2 * LANES) {
      this.sinrDb[replicate] = singles[at] / DRAWS_PER_REPLICATE;
      this.rateMbps[replicate] = singles[at + 1] / DRAWS_PER_REPLICATE;
      this.coverage[replicate] = this.counts[LANES * replicate + 3] / DRAWS_PER_REPLICATE;
      sinrDb += singles[at];
      downlinkMbps += singles[at + DOWNLINK];
      gainDb += singles[at + LANES];
      uplinkMbps += singles[at + LANES + UPLINK];
    }
    this.mean.downlinkMbps = downlinkMbps / DRAWS;
    this.mean.uplinkMbps = uplinkMbps / DRAWS;
    this.typical.downlinkMbps = this.rateAt(sinrDb / DRAWS, DOWNLINK);
    this.typical.uplinkMbps = this.rateAt(gainDb / DRAWS, UPLINK);
  }

  private rateAt(levelDb: number, lane: number): number {
    const step = Math.floor(STEPS_PER_OCTAVE * octavesOf(roughExp((levelDb * Math.LN10) / 10)));
    return this.singles[this.table! / 4 + LANES * step + lane];
  }

  /** Returns the values' address. */
  private put(values: ArrayLike<number>): number {
    const [{ memory }, address] = [this.loops, this.end];
    this.end += 4 * values.length;
    if (this.end > this.singles.byteLength) {
      memory.grow(Math.ceil(Math.max(this.end - this.singles.byteLength, this.end / 4) / PAGE_BYTES));
      this.singles = new Float32Array(memory.buffer);
    }
    this.singles.set(values, address / 4);
    return address;
  }
}
