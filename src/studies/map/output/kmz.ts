import { strToU8, zipSync } from 'fflate';
import type { PngEncoders } from '../../../output/presentation.js';
import type { CoverageMap } from '../result.js';
import { kmlDocument } from './kml.js';
import { paint } from './layers.js';
import type { StyledLayer } from './style.js';
import { legendSvg } from './picture.js';

/** The most pixels a side in Google Earth, which thins larger pictures itself. */
const OVERLAY_SIDE = 4096;

/** The layers of a map in degrees, with their legends and the sectors, for Google Earth. */
export async function toKmz(map: CoverageMap, layers: StyledLayer[], { ofPixels, ofSvg }: PngEncoders) {
  const entries: Record<string, Uint8Array> = { 'doc.kml': strToU8(kmlDocument(map, layers)) };
  for (const layer of layers) {
    entries[`${layer.name}.png`] = await ofPixels(paint(layer, map.grid, OVERLAY_SIDE));
    entries[`${layer.name}-legend.png`] = await ofSvg(legendSvg(layer));
  }
  // The pictures are compressed already.
  return zipSync(entries, { level: 0 });
}
