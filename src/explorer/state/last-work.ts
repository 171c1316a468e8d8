// The scenarios that the visitor last worked on, in any tab. New work puts older work further back, and never overwrites it.
import * as z from 'zod';
import { toText } from '../../scenario/yaml-text.js';
import { NR_PRESETS, PRESETS } from '../presets.js';
import { stateSchema, type PageState } from './state.js';
import { localRecord } from './storage.js';

const MOST_EARLIER = 8;

const newest = localRecord('last', stateSchema);
const earlier = localRecord('earlier', z.array(stateSchema));

let presetTexts: string[] | undefined;

const isPreset = (text: string): boolean =>
  (presetTexts ??= [...Object.values(PRESETS), ...Object.values(NR_PRESETS)].map((own) => toText(own))).includes(text);

/** The newest first. */
export const keptWork = (): PageState[] => [newest.read() ?? [], earlier.read() ?? []].flat();

export class LastWork {
  /** What can be restored, the newest first. */
  others: PageState[] = [];
  /** The present text, once it is the visitor's own work and not only a link or a preset that was looked at. */
  private ownText?: string;

  constructor(private text: string) {
    this.begin(text);
  }

  /** With a text that the visitor did not make here, such as a link's. */
  begin(text: string): void {
    const kept = keptWork();
    this.text = text;
    this.ownText = kept[0]?.text === text ? text : undefined;
    this.others = kept.filter((work) => work.text !== text);
  }

  follow(state: PageState): void {
    const { text } = state;
    if (text === this.text && this.ownText === undefined) return;
    if (isPreset(text)) return this.begin(text);
    const kept = keptWork();
    // An edit takes the place of the text that it was made from. Work that is restored leaves that text as it is.
    const replaced = kept.some((work) => work.text === text) ? text : this.ownText;
    this.others = kept.filter((work) => work.text !== replaced).slice(0, MOST_EARLIER);
    this.text = this.ownText = text;
    // These two views open with any scenario, and may show nothing of it.
    const isOnlyLook = kept[0]?.text === text && ['system', 'link'].includes(state.view);
    newest.write(isOnlyLook ? { ...state, view: kept[0].view } : state);
    earlier.write(this.others);
  }
}
