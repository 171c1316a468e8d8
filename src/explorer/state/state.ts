// All that the visitor has chosen. One step of the browser's history holds one of these.
import * as z from 'zod';
import type { EmbeddedFiles } from '../../scenario/embedded.js';
import { isTree } from '../../scenario/tree.js';
import { studyKeysOf } from '../../studies/keys.js';

export const VIEWS = [
  'capacity',
  'network',
  'curve',
  'distributions',
  'optimize',
  'kernels',
  'map',
  'system',
  'link',
] as const;
export type View = (typeof VIEWS)[number];

/** By the kind of a study, the views that run its scenarios. The first is its main one. */
const STUDY_VIEWS: Record<string, View[]> = {
  capacity: ['capacity', 'network', 'distributions', 'optimize', 'kernels'],
  nr: ['system'],
};

/** These open with any scenario. The view `system` offers to make a scenario its own. */
const OPEN_VIEWS: View[] = ['curve', 'map', 'system', 'link'];

/** The views' own fields, as they were typed. An empty one is left out. */
export const FIELD_GROUPS = ['goal', 'map', 'oneLink'] as const;
export type FieldGroup = (typeof FIELD_GROUPS)[number];

const fields = z.record(z.string(), z.string());

/** Browsers store this, so a change to it needs a new `STORED_FORMAT`. */
export const stateSchema = z.object({
  /** The scenario as YAML, with its comments and its mistakes. Controls edit this text too. */
  text: z.string(),
  /** The defaults that "Fill in defaults" wrote into the text, by key. */
  filled: z.record(z.string(), z.unknown()),
  /** The files that were opened, by name, whether or not a key names them. `id` finds their bytes. */
  opened: z.record(
    z.string(),
    z.object({ id: z.string(), kind: z.enum(['sites', 'pattern', 'part', 'heights', 'cover']) }),
  ),
  /** What a link or a stored result held of other files. */
  embedded: z.custom<EmbeddedFiles>(isTree),
  view: z.enum(VIEWS),
  editor: z.enum(['controls', 'yaml']),
  /** The curve's key, and its values as `--over` takes them, if the visitor chose any. */
  over: z.string(),
  values: z.string().optional(),
  goal: fields,
  /** Whether the best array was asked for, with this goal and this scenario. */
  search: z.boolean(),
  map: fields,
  oneLink: fields,
});

export type PageState = z.infer<typeof stateSchema>;

/** The part of the state that makes the scenario. */
export const sourceSchema = stateSchema.pick({ text: true, filled: true, opened: true, embedded: true });
export type Source = z.infer<typeof sourceSchema>;

export const FIRST_STATE: PageState = {
  text: '',
  filled: {},
  opened: {},
  embedded: {},
  view: 'capacity',
  editor: 'controls',
  over: 'ms.spacing',
  goal: {},
  search: false,
  map: {},
  oneLink: {},
};

/** The views of the study that a scenario asks for. */
export const viewsOf = (scenario: object): View[] => STUDY_VIEWS[studyKeysOf(scenario).kind];

/** The view that shows a scenario: the present one, if it can. */
export const viewFor = (view: View, scenario: object): View =>
  OPEN_VIEWS.includes(view) || viewsOf(scenario).includes(view) ? view : viewsOf(scenario)[0];

/** A search answers one goal in one scenario, so it ends when either changes. */
export function advance(state: PageState, change: Partial<PageState>): PageState {
  const isOtherSearch = (['text', 'opened', 'goal'] as const).some(
    (name) => name in change && change[name] !== state[name],
  );
  return { ...state, ...(isOtherSearch && { search: false }), ...change };
}
