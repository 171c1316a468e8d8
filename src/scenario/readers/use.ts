// What a scenario says of how its files are to be read.
import { selectionOf } from '../defaults.js';
import type { EmbeddedFiles, Selection } from '../embedded.js';
import { getKey } from '../keys.js';
import { wellFormedKeys } from '../resolve.js';

export interface ListOptions extends Selection {
  /** How many a site gets if its row has no azimuth. */
  sectors?: number;
  /** Whether its sites make one network, so that a row far from the others is a mistake. */
  isNetwork?: boolean;
}

export interface Use {
  scenario: object;
  options: ListOptions;
}

/** A scenario whose keys are at fault says nothing. It is refused when it is resolved. Its files of paths give its carrier. */
export function useOf(given: object, paths?: EmbeddedFiles): Use | undefined {
  const scenario = wellFormedKeys(given);
  return (
    scenario && {
      scenario,
      options: { ...selectionOf(scenario, paths), sectors: getKey(scenario, 'network.sectors') as number | undefined },
    }
  );
}
