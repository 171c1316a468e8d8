// What each draw receives at one pixel, and the means of its SINR, rate and coverage. The loops are in assembly/map.ts.
import { MimocellError } from '../../errors.js';
import { fromDecibels, toDecibels } from '../../math/portable-math.js';
import type { Host } from '../../runtime/executors/engine.js';
import { DRAWS, DRAWS_PER_REPLICATE, REPLICATES, type SiteDraws } from './draws.js';
import { between, octaveNodes } from '../../math/octave-table.js';
import type { CoverageMap } from './result.js';

let compiled: WebAssembly.Module | undefined;

export async function loadLoops({ read }: Host): Promise<WebAssembly.Module> {
  try {
    // The address is written out, so that bundlers find it.
    return (compiled ??= await WebAssembly.compile(await read(new URL('../../../wasm/map.wasm', import.meta.url))));
  } catch (error) {
    throw new MimocellError(`The map's module, wasm/map.wasm, could not be loaded: ${(error as Error).message}`);
  }
}

type Loops = Record<'addSite' | 'addSteady' | 'takeStronger' | 'sumDraws', (...numbers: number[]) => void> & {
  memory: WebAssembly.Memory;
};

/** An SINR is looked up by the top 16 bits of its single, in steps of at most 0.034 dB. Their errors cancel over the draws. */
const STEPS_PER_OCTAVE = 128;
/** Rates are computed at these coarser steps, between the octaves of ±180 dB, and interpolated. */
const [RATE_STEPS, FIRST_OCTAVE, LAST_OCTAVE] = [8, 67, 187];

export interface LinkBudget {
  noiseDbm: number;
  /** The share of their power with which other sectors interfere. */
  load: number;
  bands: number;
  /** For each draw, the factor by which its wall or car weakens every signal. */
  mobileLosses: Float64Array;
  rateMbps(sinr: number): number;
  thresholds: CoverageMap['thresholds'];
}

/** For the middle of each step of a single's top bits: its decibels, and then its rate. */
function tabulateSinrs(rateMbps: LinkBudget['rateMbps']): Float32Array {
  const rates = Float64Array.from(octaveNodes(FIRST_OCTAVE, LAST_OCTAVE, RATE_STEPS), rateMbps);
  const withinOctave = Array.from({ length: STEPS_PER_OCTAVE }, (_, step) =>
    toDecibels(1 + (step + 0.5) / STEPS_PER_OCTAVE),
  );
  const [table, octaveDb] = [new Float32Array(2 * 256 * STEPS_PER_OCTAVE), toDecibels(2)];
  for (let step = 0; 2 * step < table.length; step++) {
    const octaves = (step + 0.5) / STEPS_PER_OCTAVE;
    const place = RATE_STEPS * (Math.min(Math.max(octaves, FIRST_OCTAVE), LAST_OCTAVE) - FIRST_OCTAVE);
    table[2 * step] = (Math.floor(octaves) - 127) * octaveDb + withinOctave[step % STEPS_PER_OCTAVE];
    table[2 * step + 1] = between(rates, Math.floor(place), place % 1);
  }
  return table;
}

/** A site's draws in the module's memory. */
export interface StoredDraws {
  links: number;
  shadowings: number[];
}

const ROW_BYTES = 4 * DRAWS;
const PAGE_BYTES = 65_536;
/** Powers over the noise are held within this factor of 1, which leaves singles room for shadowing and sums. */
const REACH = 1e22;

const held = (power: number): number => (power < 1 / REACH ? 1 / REACH : power > REACH ? REACH : power);

export class Received {
  /** Of each replicate, after `average`. */
  readonly sinrDb = new Float64Array(REPLICATES);
  readonly rateMbps = new Float64Array(REPLICATES);
  readonly coverage = new Float64Array(REPLICATES);
  readonly stored: StoredDraws[];

  private readonly loops: Loops;
  private readonly singles: Float32Array;
  /** Addresses. */
  private readonly table: number;
  private readonly mobiles: number;
  private readonly sums: number;
  private readonly bands: number;
  /** For each band, the interference that all draws have alike. */
  private readonly steady: Float64Array;
  private readonly perNoise: number;
  private readonly load: number;
  private readonly leastSinr: number;

  constructor(
    module: WebAssembly.Module,
    sites: SiteDraws[],
    { noiseDbm, load, bands, mobileLosses, rateMbps, thresholds }: LinkBudget,
  ) {
    const contents: [address: number, values: ArrayLike<number>][] = [];
    let end = 0;
    const put = (values: ArrayLike<number>): number => (
      contents.push([end, values]),
      (end += 4 * values.length) - 4 * values.length
    );
    const leastPower = thresholds.powerDbm === undefined ? 0 : fromDecibels(thresholds.powerDbm - noiseDbm);
    this.table = put(tabulateSinrs(rateMbps));
    this.mobiles = put([...mobileLosses, ...mobileLosses.map((loss) => loss * leastPower)]);
    this.bands = put(new Float32Array(2 * bands * DRAWS));
    this.stored = sites.map(({ losThresholds, shadowings }) => ({
      links: put(losThresholds),
      shadowings: shadowings.map(put),
    }));
    this.sums = put(new Float32Array(3 * REPLICATES));
    this.loops = new WebAssembly.Instance(module).exports as unknown as Loops;
    this.loops.memory.grow(Math.ceil(end / PAGE_BYTES));
    this.singles = new Float32Array(this.loops.memory.buffer);
    for (const [address, values] of contents) this.singles.set(values, address / 4);
    this.steady = new Float64Array(bands);
    this.perNoise = fromDecibels(-noiseDbm);
    this.load = load;
    this.leastSinr = fromDecibels(thresholds.sinrDb);
  }

  clear(): void {
    this.singles.fill(0, this.bands / 4, this.bands / 4 + 2 * this.steady.length * DRAWS);
    this.steady.fill(0);
  }

  /** Powers are in mW, of the site's strongest sector and without shadowing. `others` is its other sectors' over that. */
  addSite(
    band: number,
    links: number,
    losShadowing: number,
    nlosShadowing: number,
    losProbability: number,
    los: number,
    nlos: number,
    others: number,
  ): void {
    const { perNoise } = this;
    this.loops.addSite(
      this.bands + 2 * band * ROW_BYTES,
      ROW_BYTES,
      links,
      losShadowing,
      nlosShadowing,
      losProbability,
      held(los * perNoise),
      held(nlos * perNoise),
      others,
    );
  }

  /** Adds the same interference to every draw. */
  addSteady(band: number, power: number): void {
    this.steady[band] += power;
  }

  average(): void {
    const { loops, bands, steady, singles } = this;
    for (let band = 0; band < steady.length; band++) {
      loops.addSteady(bands + 2 * band * ROW_BYTES, ROW_BYTES, held(steady[band] * this.perNoise));
      if (band > 0) loops.takeStronger(bands, bands + 2 * band * ROW_BYTES, ROW_BYTES);
    }
    loops.sumDraws(
      this.sums,
      bands,
      ROW_BYTES,
      4 * DRAWS_PER_REPLICATE,
      this.mobiles,
      this.table,
      this.load,
      this.leastSinr,
    );
    for (let replicate = 0, at = this.sums / 4; replicate < REPLICATES; replicate++, at += 3) {
      this.sinrDb[replicate] = singles[at] / DRAWS_PER_REPLICATE;
      this.rateMbps[replicate] = singles[at + 1] / DRAWS_PER_REPLICATE;
      this.coverage[replicate] = singles[at + 2] / DRAWS_PER_REPLICATE;
    }
  }
}
