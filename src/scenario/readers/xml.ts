// XML, as KML and Planet's antenna files hold it. Entities that a file declares are never expanded.
import { DOMParser, type Document } from '@xmldom/xmldom';
import { InputError } from '../../errors.js';

/** Google Earth writes prefixes that it never declares. */
const USUAL_PREFIXES = Object.fromEntries(
  ['gx', 'kml', 'atom', 'xsi', 'xsd'].map((prefix) => [prefix, `urn:${prefix}`]),
);

export function parseXml(text: string, source: string): Document {
  try {
    return new DOMParser({ onError: () => {}, xmlns: USUAL_PREFIXES }).parseFromString(text.trim(), 'text/xml');
  } catch (error) {
    throw new InputError(`${source} is not valid XML: ${(error as Error).message.split('\n')[0].slice(0, 200)}.`);
  }
}
