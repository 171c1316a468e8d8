// Every study. Each is loaded when it is first used, and a worker thread loads no more than its engine.
import { InputError } from '../errors.js';
import type { Engine } from '../runtime/executors/engine.js';
import type { Study, StudyFinder } from '../runtime/study.js';
import type { SingleLinkResult } from './link/result.js';
import type { CoverageMap } from './map/result.js';
import type { Outcome } from './nr/results/result.js';

/** The result of any study. */
export type StudyResult = Outcome | CoverageMap | SingleLinkResult;

interface Entry {
  study(): Promise<Study<unknown, StudyResult>>;
  engine(): Promise<{ ENGINE: Engine }>;
}

export const STUDIES = {
  capacity: {
    study: async () => (await import('./capacity/study.js')).CAPACITY,
    engine: () => import('./capacity/engine.js'),
  },
  nr: {
    study: async () => (await import('./nr/study.js')).NR,
    engine: () => import('./nr/engine.js'),
  },
  map: {
    study: async () => (await import('./map/study.js')).MAP,
    engine: () => import('./map/engine.js'),
  },
  link: {
    study: async () => (await import('./link/study.js')).LINK,
    engine: () => import('./link/engine.js'),
  },
} satisfies Record<string, Entry>;

export type StudyKind = keyof typeof STUDIES;

export function studyKind(kind: unknown): StudyKind {
  if (Object.hasOwn(STUDIES, String(kind))) return kind as StudyKind;
  throw new InputError(`This mimocell has no study of the kind ${JSON.stringify(kind)}.`);
}

export const findStudy: StudyFinder<StudyResult> = async ({ kind, job }) =>
  STUDIES[studyKind(kind ?? (await import('./migrations.js')).kindOfStoredJob(job))].study();
