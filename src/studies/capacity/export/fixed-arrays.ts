// The arrays of an export that hold for all its snapshots. docs/guides/data-sets.md lists them.
import type { ArraySpec } from '../../../output/arrays/writer.js';
import { subbandFrequenciesHz } from '../../../radio/model/engine.js';
import { raysByTap } from '../../../radio/model/propagation.js';
import { sectorSites } from '../../../radio/model/sectors.js';
import type { ResolvedScenario } from '../../../scenario/schema.js';
import { toSetup } from '../../../scenario/setup.js';

/** Rises if an array is renamed or changes its meaning. */
export const FORMAT = 1;

export type FixedArray = ArraySpec & { values: ArrayLike<number> };

export function fixedArrays(scenario: ResolvedScenario): FixedArray[] {
  const setup = toSetup(scenario);
  const { sites } = setup.network;
  const list = (name: string, type: ArraySpec['type'], values: ArrayLike<number>) => ({
    name,
    type,
    shape: [values.length],
    values,
  });
  const json = JSON.stringify(scenario).replace(
    /[^ -~]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return [
    list('format', 'integer', [FORMAT]),
    list('scenario', 'text', new TextEncoder().encode(json)),
    list('frequencies', 'real', subbandFrequenciesHz(setup)),
    {
      ...list(
        'site_positions',
        'real',
        sites.flatMap(({ x, y }) => [x, y]),
      ),
      shape: [sites.length, 2],
    },
    list('sector_sites', 'integer', sectorSites(setup.network)),
    list(
      'sector_boresights',
      'real',
      sites.flatMap(({ sectors }) => sectors.map(({ boresightDeg }) => boresightDeg)),
    ),
    list(
      'ray_paths',
      'integer',
      raysByTap(setup).flatMap((rays, path) => new Array<number>(rays).fill(path)),
    ),
  ];
}

export const timesArray = (steps: number, intervalSeconds: number): FixedArray => ({
  name: 'times',
  type: 'real',
  shape: [steps],
  values: Array.from({ length: steps }, (_, step) => step * intervalSeconds),
});
