// The placemarks of a KML file, as Google Earth and QGIS write them.
import { kml } from '@tmcw/togeojson';
import { InputError } from '../../errors.js';
import type { Features } from './features.js';
import { parseXml } from './xml.js';

/** What the library makes of a placemark's style. */
const STYLE = /^(style(Url|Hash|MapHash)|(icon|label|stroke|fill)(-.*)?|visibility|open|@.*)$/;

export function featuresOfKml(texts: string[], source: string): Features {
  const features = texts.flatMap((text) => {
    const document = parseXml(text, source);
    try {
      return kml(document).features;
    } catch (error) {
      throw new InputError(`${source} is not valid KML: ${(error as Error).message}.`);
    }
  });
  const withoutStyle = features.map(({ geometry, properties }) => ({
    geometry,
    properties: Object.fromEntries(Object.entries(properties ?? {}).filter(([name]) => !STYLE.test(name))),
  }));
  return { features: withoutStyle, noun: 'placemark' };
}
