// The thesis's study: which sweeps a choice of figures needs, and what their results show.
import { InputError } from '../../../errors.js';
import type { Figure } from '../../../output/figures/figure.js';
import type { SweepResult } from '../result.js';
import { COUNT_CLAIMS } from './count-claims.js';
import { COUNT_EXHIBITS } from './count-exhibits.js';
import { MODEL_EXHIBITS } from './model-exhibits.js';
import { REGION_EXHIBITS } from './region-exhibits.js';
import { SPACING_CLAIMS } from './spacing-claims.js';
import { SPACING_EXHIBITS } from './spacing-exhibits.js';
import type { SweepName } from './sweeps.js';
import { judge, type Finding } from './verdict.js';

const EXHIBITS = [...MODEL_EXHIBITS, ...SPACING_EXHIBITS, ...REGION_EXHIBITS, ...COUNT_EXHIBITS].sort((a, b) =>
  a.id.localeCompare(b.id, 'en', { numeric: true }),
);
const CLAIMS = [...SPACING_CLAIMS, ...COUNT_CLAIMS];

/** Each part of the report that can be asked for, and the sweeps behind it. */
const PARTS = new Map<string, SweepName[]>([
  ...EXHIBITS.map(({ id, needs }) => [id, needs] as const),
  ['table-5.2', ['departures']],
  ['subbands', ['subbands']],
]);

export type Results = Partial<Record<SweepName, SweepResult>>;

/** The parts' own names; all of them by default. */
export function chooseParts(only?: readonly string[]): string[] {
  const names = [...PARTS.keys()];
  const choices = `The parts are ${names.join(', ')}.`;
  if (only?.length === 0) throw new InputError(`--only needs a part of the study. ${choices}`, 'only');
  return (only ?? names).map((given) => {
    const name = names.find((each) => each.toLowerCase() === given.trim().toLowerCase());
    if (!name) throw new InputError(`The study has no part "${given}". ${choices}`, 'only');
    return name;
  });
}

export const sweepsFor = (parts: string[]): SweepName[] => [...new Set(parts.flatMap((part) => PARTS.get(part) ?? []))];

export function studyFigures(parts: string[], results: Results): Figure[] {
  return EXHIBITS.filter(({ id }) => parts.includes(id)).map(({ id, title, caption, needs, columns, panels }) => ({
    name: `figure-${id}`,
    title: `Figure ${id}. ${title}`,
    caption: needs.length > 0 ? `${caption} From ${needs.map((name) => `${name}.yaml`).join(' and ')}.` : caption,
    columns,
    panels: panels(...needs.map((name) => results[name]!)),
  }));
}

/** The verdict on each claim whose sweeps were run. */
export function studyFindings(results: Results): Finding[] {
  return CLAIMS.filter(({ needs }) => needs.every((name) => results[name])).map((claim) =>
    judge(
      claim,
      claim.needs.map((name) => results[name]!),
    ),
  );
}
