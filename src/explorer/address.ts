// The page's state, kept in the fragment of its address, which a browser sends to no server.
import { InputError } from '../errors.js';
import { findKey } from '../scenario/keys.js';
import type { Scenario } from '../scenario/schema.js';
import { applySettings, parseScenario } from '../scenario/text.js';
import { filesOf, settingsOf, settingText } from './settings.js';

export const VIEWS = ['capacity', 'network', 'curve', 'distributions', 'optimize', 'kernels'] as const;
export type View = (typeof VIEWS)[number];

export const MAX_ADDRESS_CHARACTERS = 32_000;

export interface PageState {
  scenario: Scenario;
  view: View;
  /** The curve's key, and its values as `--over` takes them, if the visitor chose any. */
  over: string;
  values?: string;
}

export const FIRST_STATE: PageState = { scenario: {}, view: 'capacity', over: 'ms.spacing' };

/** Undefined where the state is too long for an address. */
export function toFragment({ scenario, ...rest }: PageState): string | undefined {
  const pairs = [
    ...settingsOf(scenario).map(([key, value]) => [key, settingText(key, value)]),
    ...Object.entries(filesOf(scenario)).map(([name, files]) => [name, JSON.stringify(files)]),
    ...Object.entries(rest).filter(([name, value]) => value !== FIRST_STATE[name as keyof PageState]),
  ];
  const fragment = new URLSearchParams(pairs as string[][]).toString();
  return fragment.length > MAX_ADDRESS_CHARACTERS ? undefined : fragment;
}

/** Throws an `InputError`. The scenario's values are checked later, beside their controls. */
export function fromFragment(fragment: string): PageState {
  if (fragment.length > MAX_ADDRESS_CHARACTERS) {
    throw new InputError(`It has ${fragment.length} characters, and the limit is ${MAX_ADDRESS_CHARACTERS}.`);
  }
  const {
    view = FIRST_STATE.view,
    over = FIRST_STATE.over,
    values,
    files,
    ...keys
  } = Object.fromEntries(new URLSearchParams(fragment));
  if (!VIEWS.includes(view as View)) {
    throw new InputError(`There is no view ${JSON.stringify(view.slice(0, 40))}. The views are ${VIEWS.join(', ')}.`);
  }
  const settings = Object.entries(keys).map(([key, text]) => `${findKey(key).key}=${text}`);
  const embedded = files === undefined ? {} : parseScenario(`files: ${files}`, 'Its files').scenario;
  return { scenario: applySettings(embedded, settings), view: view as View, over: findKey(over).key, values };
}
