// Shaded relief, and the hatching of places whose path lacks heights.
import type { CoverageMap } from '../result.js';

/** A slope of the map's RMS steepness that faces the light is this much brighter, and none is over twice that. */
const CONTRAST = 0.14;
/** A gentler ground than this is not exaggerated to that contrast. */
const LEAST_RMS_SLOPE = 0.03;
const BACKDROP_CONTRAST = 0.4;
const HATCH_PIXELS = 6;
const HATCH_BRIGHTNESS = 0.45;

/** For each pixel, the factor on its colour, under a light from the north-west. A backdrop takes the relief's place. It is undefined without either. */
export function brightnessOf({
  grid: { columns, rows, stepMetres },
  layers: { ground, gaps, backdrop },
}: CoverageMap): Float32Array | undefined {
  if (backdrop) return backdrop.map((grey) => 1 - BACKDROP_CONTRAST * (1 - grey));
  if (!ground) return undefined;
  const slopes = new Float32Array(ground.length);
  let squares = 0;
  for (let row = 0, at = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, at++) {
      const eastwards = ground[column < columns - 1 ? at + 1 : at] - ground[column > 0 ? at - 1 : at];
      const southwards = ground[row < rows - 1 ? at + columns : at] - ground[row > 0 ? at - columns : at];
      slopes[at] = gaps![at] ? 0 : (eastwards + southwards) / (2 * Math.SQRT2 * stepMetres);
      squares += slopes[at] * slopes[at];
    }
  }
  const rms = Math.max(Math.sqrt(squares / slopes.length), LEAST_RMS_SLOPE);
  const stripe = Math.ceil(Math.max(columns, rows) / 500);
  return slopes.map((slope, at) => {
    const isHatched =
      gaps![at] && Math.floor((Math.floor(at / columns) + (at % columns)) / stripe) % HATCH_PIXELS === 0;
    return isHatched ? HATCH_BRIGHTNESS : 1 + 2 * CONTRAST * Math.tanh(slope / (2 * rms));
  });
}
