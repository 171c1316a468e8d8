// A `Tracer` on the module of assembly/terrain.
import { sum } from 'd3-array';
import { MimocellError } from '../errors.js';
import { distanceBetween } from '../radio/geometry/polygon.js';
import type { Point } from '../radio/model/setup.js';
import { NEAREST_OFFSET, pixelOf, type Mesh } from '../radio/terrain/grid.js';
import { landLinks, type Land, type LandLinks } from '../radio/terrain/land.js';
import { REFRACTIVITY, stepsOver, type Relief, type Tracer } from '../radio/terrain/profile.js';

type Sampler<Answer> = (pixels: number, columns: number, rows: number, path: number, steps: number) => Answer;

interface Exports {
  memory: WebAssembly.Memory;
  openRows(mostSteps: number): number;
  groundRow: { value: number };
  clutterRow: { value: number };
  sampleGround: Sampler<number>;
  sampleClutter: Sampler<void>;
  spreadClutter(metres: number, steps: number): void;
  unburyMast(mastMetres: number): void;
  setConditions(frequencyGhz: number, latitudeDeg: number, lapse: number, seaLevelRefractivity: number): void;
  medianLossDb(km: number, steps: number, mastMetres: number, mobileMetres: number): number;
  isClear: { value: number };
}

/** Some 2000 km, which is farther than any place of a network is from any of its sites. */
const MOST_STEPS = 1 << 16;
const PAGE_BYTES = 65_536;
/** The column and the row of a path's start, middle and end. */
const PATH_DOUBLES = 6;

let compiled: WebAssembly.Module | undefined;

export async function loadTerrainKernel(read: (url: URL) => Promise<BufferSource>): Promise<WebAssembly.Module> {
  try {
    // The address is written out, so that bundlers find it.
    return (compiled ??= await WebAssembly.compile(await read(new URL('../../wasm/terrain.wasm', import.meta.url))));
  } catch (error) {
    throw new MimocellError(`The module wasm/terrain.wasm could not be loaded: ${(error as Error).message}`);
  }
}

/** An instance with room for so many of the host's bytes, from `free` on. */
export function openTerrainKernel(module: WebAssembly.Module, bytes = 0) {
  const kernel = new WebAssembly.Instance(module).exports as unknown as Exports;
  const free = kernel.openRows(MOST_STEPS);
  kernel.memory.grow(Math.ceil(bytes / PAGE_BYTES));
  return { kernel, free };
}

const reliefBytes = ({ heights, clutter }: Relief): number =>
  heights.values.byteLength + (typeof clutter === 'number' ? 0 : clutter.values.byteLength);

/** An instance with a copy of the relief. */
function instanceWith(module: WebAssembly.Module, relief: Relief) {
  const { kernel, free } = openTerrainKernel(module, 8 * PATH_DOUBLES + reliefBytes(relief));
  const { buffer } = kernel.memory;
  const heightsAt = free + 8 * PATH_DOUBLES;
  const clutterAt = heightsAt + relief.heights.values.byteLength;
  new Float32Array(buffer, heightsAt).set(relief.heights.values);
  if (typeof relief.clutter !== 'number') new Uint8Array(buffer, clutterAt).set(relief.clutter.values);
  const path = new Float64Array(buffer, free, PATH_DOUBLES);
  return { kernel, heightsAt, clutterAt, path, ground: new Float32Array(buffer, kernel.groundRow.value), carrierHz: 0 };
}

/** The points of a sweep, and a map's previews, share one relief. */
const instances = new WeakMap<Relief, ReturnType<typeof instanceWith>>();

export function kernelTracer(module: WebAssembly.Module, relief: Relief, carrierHz: number): Tracer {
  const instance = instances.get(relief) ?? instances.set(relief, instanceWith(module, relief)).get(relief)!;
  const { kernel, heightsAt, clutterAt, path, ground } = instance;
  const { heights, clutter, latitudeDeg } = relief;
  const { sampleGround, sampleClutter, spreadClutter, unburyMast, medianLossDb, isClear } = kernel;

  function writePath(mesh: Mesh, from: Point, to: Point, offset: number): number {
    for (let half = 0; half <= 2; half++) {
      const { column, row } = pixelOf(
        mesh,
        from.x + ((to.x - from.x) * half) / 2,
        from.y + ((to.y - from.y) * half) / 2,
      );
      path[2 * half] = column + offset;
      path[2 * half + 1] = row + offset;
    }
    return path.byteOffset;
  }

  return (mast, mobile) => {
    if (instance.carrierHz !== carrierHz) {
      const { refractivityLapse, seaLevelRefractivity } = REFRACTIVITY;
      kernel.setConditions(carrierHz / 1e9, latitudeDeg, refractivityLapse, seaLevelRefractivity);
      instance.carrierHz = carrierHz;
    }
    const metres = distanceBetween(mast, mobile);
    const steps = Math.min(stepsOver(metres), MOST_STEPS);
    const hasGap = sampleGround(
      heightsAt,
      heights.columns,
      heights.rows,
      writePath(heights.mesh, mast, mobile, 0),
      steps,
    );
    if (typeof clutter === 'number') spreadClutter(clutter, steps);
    else
      sampleClutter(
        clutterAt,
        clutter.columns,
        clutter.rows,
        writePath(clutter.mesh, mast, mobile, NEAREST_OFFSET),
        steps,
      );
    unburyMast(mast.heightMetres);
    return {
      lossDb: medianLossDb(metres / 1000, steps, mast.heightMetres, mobile.heightMetres),
      isClear: isClear.value !== 0,
      mastGroundMetres: ground[0],
      mobileGroundMetres: ground[steps],
      hasGap: hasGap !== 0,
    };
  };
}

export const fastLandLinks = (land: Land): LandLinks =>
  landLinks(land, ({ kernel, relief }) => kernelTracer(kernel, relief, land.carrierHz));

/** What each thread holds of the terrains of some lands. */
export const terrainBytes = (lands: (Land | undefined)[]): number =>
  sum(new Set(lands.flatMap((land) => land?.terrain?.loaded?.relief ?? [])), reliefBytes);
