// Every study. Each is loaded when it is first used, and a worker thread loads no more than its engine.
import { InputError } from '../errors.js';
import type { Presentation } from '../output/presentation.js';
import type { Engine } from '../runtime/executors/engine.js';
import type { Job } from '../runtime/plan/job.js';
import type { Study, StudyFinder } from '../runtime/study.js';
import type { Optimum } from './capacity/optimize/optimum.js';
import type { SingleLinkResult } from './link/result.js';
import type { CoverageMap, MappedNetwork } from './map/result.js';
import type { MatricesResult } from './matrices/matrices-result.js';
import type { Outcome } from './nr/results/result.js';
import type { PlanResult } from './plan/result.js';
import type { Prediction, TuningResult } from './prediction/result.js';

/** The result of any study. */
export type StudyResult = Outcome | CoverageMap | SingleLinkResult;

/** A `map.json`: a map without its layers, which are in the GeoTIFFs beside it. */
export type MapRecord = Omit<CoverageMap, 'layers' | 'against' | 'change'> & {
  against?: Omit<MappedNetwork, 'layers'>;
  change?: Omit<NonNullable<CoverageMap['change']>, 'layers'>;
};

/** What `readResult` and `parseResult` return. Its `kind` says which it is. */
export type StoredResult =
  Outcome | Optimum | SingleLinkResult | MatricesResult | MapRecord | Prediction | TuningResult | PlanResult;

interface Entry {
  study(): Promise<Study<unknown, StudyResult>>;
  engine(): Promise<{ ENGINE: Engine }>;
  /** Of its results, and how each is shown. */
  kinds: StoredResult['kind'][];
  presentations(): Promise<{ PRESENTATIONS: { kind: string }[] }>;
}

export const STUDIES = {
  capacity: {
    study: async () => (await import('./capacity/study.js')).CAPACITY,
    engine: () => import('./capacity/engine.js'),
    kinds: ['capacity', 'capacity-sweep', 'optimum'],
    presentations: () => import('./capacity/output/presentation.js'),
  },
  nr: {
    study: async () => (await import('./nr/study.js')).NR,
    engine: () => import('./nr/engine.js'),
    kinds: ['nr', 'nr-sweep'],
    presentations: () => import('./nr/output/presentation.js'),
  },
  map: {
    study: async () => (await import('./map/study.js')).MAP,
    engine: () => import('./map/engine.js'),
    kinds: ['map', 'prediction', 'tuning', 'plan'],
    async presentations() {
      const all = await Promise.all([
        import('./map/output/presentation.js'),
        import('./prediction/output/presentation.js'),
        import('./plan/output/presentation.js'),
      ]);
      return { PRESENTATIONS: all.flatMap((own): { kind: string }[] => own.PRESENTATIONS) };
    },
  },
  link: {
    study: async () => (await import('./link/study.js')).LINK,
    engine: () => import('./link/engine.js'),
    kinds: ['link', 'matrices'],
    presentations: () => import('./link/output/presentation.js'),
  },
} satisfies Record<string, Entry>;

export type StudyKind = keyof typeof STUDIES;

export function studyKind(kind: unknown): StudyKind {
  if (Object.hasOwn(STUDIES, String(kind))) return kind as StudyKind;
  throw new InputError(`This mimocell has no study of the kind ${JSON.stringify(kind)}.`);
}

/** Release 0.1 stored no `kind` in a checkpoint, and had only two. */
const firstKindOf = (job: unknown): StudyKind => ('nr' in (job as Job).points[0].scenario ? 'nr' : 'capacity');

export const findStudy: StudyFinder<StudyResult> = async ({ kind, job }) =>
  STUDIES[studyKind(kind ?? firstKindOf(job))].study();

export const RESULT_KINDS: string[] = Object.values(STUDIES).flatMap(({ kinds }) => kinds);

/** The study whose results are of this kind. `source` names the result in a message. */
export function studyOf(kind: string, source = 'The result'): Entry {
  const found = Object.values<Entry>(STUDIES).find(({ kinds }) => kinds.some((own) => own === kind));
  if (found) return found;
  throw new InputError(
    `${source} is of the kind ${JSON.stringify(kind).slice(0, 40)}, and this release reads ${RESULT_KINDS.join(', ')}.`,
  );
}

export async function presentationOf(kind: string, source?: string): Promise<Presentation<StoredResult>> {
  const { PRESENTATIONS } = await studyOf(kind, source).presentations();
  return PRESENTATIONS.find((own) => own.kind === kind) as Presentation<StoredResult>;
}
