// A link from a user's own paths. Its twin is assembly/propagation/paths.ts.
import type { Complex } from '../../math/complex-matrix.js';
import { LinkValue, PathValue, TapValue } from '../model/path-layout.js';
import { pathLength, type PathsPropagation } from '../model/paths.js';
import { range, type Link, type PolarisedRay } from './link.js';

function rayOf(tap: number, values: Float64Array, hasMatrices: boolean): PolarisedRay {
  const [departureAzimuthDeg, arrivalAzimuthDeg, departureZenithDeg, arrivalZenithDeg] = values.subarray(
    PathValue.Angles,
  );
  const entry = (k: number): Complex => [values[PathValue.Gain + 2 * k], values[PathValue.Gain + 2 * k + 1]];
  const [re, im] = entry(0);
  return {
    tap,
    power: values[PathValue.Amplitude] * values[PathValue.Amplitude],
    ...{ departureAzimuthDeg, arrivalAzimuthDeg, departureZenithDeg, arrivalZenithDeg },
    crossPolarGains: [0, 0],
    // A path with one gain keeps its polarisation, as the direct ray does (TR 38.901, 7.5-29).
    matrix: hasMatrices ? range(4).map(entry) : [entry(0), [0, 0], [0, 0], [-re, -im]],
  };
}

/** @param values As path-layout.ts describes a link. */
export function pathsLink({ file: { raysByTap, hasMatrices } }: PathsPropagation, values: Float64Array): Link {
  const length = pathLength(hasMatrices);
  const noPath = new Float64Array(length);
  const delaysSeconds = new Float64Array(raysByTap.length);
  let rest = values.subarray(LinkValue.Size);
  const rays = raysByTap.flatMap((room, tap) => {
    if (tap >= values[LinkValue.TapCount]) return range(room).map(() => rayOf(tap, noPath, hasMatrices));
    const count = rest[TapValue.RayCount];
    const own = rest.subarray(TapValue.Size);
    delaysSeconds[tap] = rest[TapValue.DelaySeconds];
    rest = own.subarray(count * length);
    return range(room).map((ray) => rayOf(tap, ray < count ? own.subarray(ray * length) : noPath, hasMatrices));
  });
  return { lossDb: values[LinkValue.LossDb], delaysSeconds, rays };
}
