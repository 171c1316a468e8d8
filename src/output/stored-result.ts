// Every result that a command can store, and which of them have tables and figures of their own.
import { InputError } from '../errors.js';
import type { Optimum } from '../studies/capacity/optimize/optimum.js';
import type { SingleLinkResult } from '../studies/link/result.js';
import type { CoverageMap, MappedNetwork } from '../studies/map/result.js';
import type { MatricesResult } from '../studies/matrices/matrices-result.js';
import { migrateResult } from '../studies/migrations.js';
import type { Outcome } from '../studies/nr/results/result.js';

/** A `map.json`: a map without its layers, which are in the GeoTIFFs beside it. */
export type MapRecord = Omit<CoverageMap, 'layers' | 'against' | 'change'> & {
  against?: Omit<MappedNetwork, 'layers'>;
  change?: Omit<NonNullable<CoverageMap['change']>, 'layers'>;
};

/** What has a report's folder. */
export type Reported = Outcome | Optimum;

/** What `readResult` and `parseResult` return. Its `kind` says which it is. */
export type StoredResult = Reported | SingleLinkResult | MatricesResult | MapRecord;

const OWN_OUTPUT = {
  map: 'mimocell map, which draws its own pictures in the folder of --out',
  matrices: 'mimocell capacity, which draws its own curve with --out curve.svg',
  link: 'mimocell link, which draws its own curve with --out curve.svg',
  optimum: 'mimocell optimize, whose table is candidates.csv in the folder of its report',
};

/** The result, in today's layout, unless it is of one of the `refused` kinds. `source` names it in the message. */
export function resultOtherThan<Kind extends keyof typeof OWN_OUTPUT>(
  refused: readonly Kind[],
  given: StoredResult,
  source = 'This result',
): Exclude<StoredResult, { kind: Kind }> {
  const result = migrateResult(given);
  const kind = refused.find((own) => own === result.kind);
  if (kind) throw new InputError(`${source} is from ${OWN_OUTPUT[kind]}.`);
  return result as Exclude<StoredResult, { kind: Kind }>;
}

export const reportedResult = (result: StoredResult, source?: string): Reported =>
  resultOtherThan(['map', 'matrices', 'link'], result, source);
