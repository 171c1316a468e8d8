// A link from a user's own paths, which the host has copied in. Its twin is src/radio/reference/paths.ts.
import { LinkValue, PathValue, TapValue } from '../../src/radio/model/path-layout';
import { PathsBlock } from '../generated/blocks';
import { readDouble, readInt } from '../list';
import { COMPLEX_BYTES } from '../math/complex';
import { VECTOR_BYTES, at, fill, lanes, negated, scaleRow, set, setLane, splat } from '../math/lanes';
import { SiteView } from './mobile';
import { Angle, MATRIX_BYTES, Rays, amplitudeAfter } from './rays';


@inline function linkOf(rays: Rays, lane: i32): i32 {
  return readInt(rays.view + SiteView.Paths * VECTOR_BYTES, lane);
}

/** Gives the link room for the most taps that any lane has, all without power. */
function clear<V>(rays: Rays): void {
  const zero = splat<V>(0);
  rays.tapCount = rays.block.keepsEmptyTaps ? rays.block.raysByTap.length : 1;
  rays.rayCount = 0;
  for (let lane = 0; lane < lanes<V>(); lane++)
    rays.tapCount = max(rays.tapCount, <i32>readDouble(linkOf(rays, lane), LinkValue.TapCount));
  for (let tap = 0; tap < rays.tapCount; tap++) rays.rayCount += rays.block.raysByTap[tap];
  fill(rays.delays, rays.tapCount, zero);
  fill(rays.amplitudes, rays.rayCount, zero);
  fill(rays.matrices, 8 * rays.rayCount, zero);
  for (let angle = 0; angle < Angle.Count; angle++) fill(rays.anglesOf(angle), rays.rayCount, zero);
}


@inline function copyRay<V>(rays: Rays, ray: i32, lane: i32, path: i32, gainValues: i32): void {
  setLane<V>(rays.amplitudes + ray * VECTOR_BYTES, lane, readDouble(path, PathValue.Amplitude));
  for (let angle = 0; angle < Angle.Count; angle++)
    setLane<V>(
      rays.anglesOf(angle) + ray * VECTOR_BYTES,
      lane,
      readDouble(path, PathValue.Angles + angle) * (1.0 / 360),
    );
  for (let value = 0, to = rays.matrices + ray * MATRIX_BYTES; value < gainValues; value++, to += VECTOR_BYTES)
    setLane<V>(to, lane, readDouble(path, PathValue.Gain + value));
}

function copyLink<V>(rays: Rays, lane: i32, gainValues: i32): void {
  const link = linkOf(rays, lane),
    tapCount = <i32>readDouble(link, LinkValue.TapCount);
  setLane<V>(rays.lossDb, lane, readDouble(link, LinkValue.LossDb));
  for (let tap = 0, first = 0, from = link + 8 * LinkValue.Size; tap < tapCount; first += rays.block.raysByTap[tap++]) {
    const end = first + <i32>readDouble(from, TapValue.RayCount);
    setLane<V>(
      rays.delays + tap * VECTOR_BYTES,
      lane,
      readDouble(from, TapValue.DelaySeconds) * rays.block.bandwidthHz,
    );
    from += 8 * TapValue.Size;
    for (let ray = first; ray < end; ray++, from += 8 * (PathValue.Gain + gainValues))
      copyRay<V>(rays, ray, lane, from, gainValues);
  }
}

export function copyPaths<V>(rays: Rays, block: PathsBlock): void {
  clear<V>(rays);
  for (let lane = 0; lane < lanes<V>(); lane++) copyLink<V>(rays, lane, block.hasMatrices ? 8 : 2);
  scaleRow(rays.amplitudes, rays.amplitudes, rays.rayCount, amplitudeAfter(at<V>(rays.lossDb)));
  if (block.hasMatrices) return;
  // A path with one gain keeps its polarisation, as the direct ray does (TR 38.901, 7.5-29).
  for (let ray = 0, matrix = rays.matrices; ray < rays.rayCount; ray++, matrix += MATRIX_BYTES)
    for (let part = 0; part < 2; part++) set(matrix + 3 * COMPLEX_BYTES, part, negated(at<V>(matrix, part)));
}
