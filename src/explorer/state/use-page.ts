// The one model that every view and control reads and changes.
import { useEffect, useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { Scenario } from '../../scenario/schema.js';
import { pauseRuns } from '../runs/runs.js';
import { toFragment } from './address.js';
import { withNeededDuplex, withoutDisplaced, withoutFilled } from './edits.js';
import { forgetOldFiles } from './file-store.js';
import { keptWork } from './last-work.js';
import { usePins, type NamedPin, type Pin } from './pins.js';
import { viewFor, type FieldGroup, type PageState } from './state.js';
import { Steps, type Manner } from './steps.js';
import { useCurve, type Curve } from './use-curve.js';
import { useReading, type Reading } from './use-reading.js';
import { rewritten } from '../../scenario/yaml-text.js';

export interface Page {
  steps: Steps;
  state: PageState;
  reading: Reading;
  curve: Curve;
  /** Whether the address holds the state, which it does unless that is too long. */
  hasLink: boolean;
  pins: Pin[];
  pin(pin: Pin): void;
  unpin(pin: Pick<NamedPin, 'id' | 'name'>): void;
  update(change: Partial<PageState>, manner?: Manner): void;
  /** Changes the scenario's keys, if its text is YAML. With `isChoice`, keys that lose their place by that go, with a note. */
  edit(change: (own: Scenario) => Scenario, manner?: Manner & { isChoice?: boolean; also?: Partial<PageState> }): void;
  setField(group: FieldGroup, name: string, text: string, manner?: Manner): void;
  /** Shows a note until the next change. */
  tell(note: string): void;
}

export function usePage(): Page {
  const [steps] = useState(() => new Steps());
  const [, redraw] = useState({});
  steps.onChange = () => redraw({});
  const { state } = steps.present;
  const reading = useReading(state);
  const curve = useCurve(state, reading);
  const [pins, keepPins] = usePins();
  steps.onUnpinnings = (passed, isUndone) => {
    let next = pins.filter(({ id }) => !passed.some(({ pin }) => pin.id === id));
    if (isUndone) for (const { pin, place } of passed.toReversed()) next = next.toSpliced(place, 0, pin);
    keepPins(next);
  };

  const isPending = reading.isPending || curve.isPending;
  const fragment = useMemo(
    () => toFragment(state, reading.own, { ...reading.files, ...curve.files }),
    [state, reading, curve],
  );
  useLayoutEffect(() => steps.record(isPending ? undefined : (fragment ?? '')), [steps.present, fragment, isPending]);
  // This comes before the views ask for their runs, so that none goes on for a scenario that is no longer shown.
  useMemo(pauseRuns, [useMemo(() => JSON.stringify(reading.mappable), [reading])]);
  useEffect(() => {
    const sources = [state, ...keptWork(), ...pins.map(({ source }) => source)];
    void forgetOldFiles(sources.flatMap((source) => Object.values(source?.opened ?? {}).map(({ id }) => id)));
  }, []);

  const update: Page['update'] = (change, manner) => steps.update(change, manner);
  const tell = (note: string): void => update({}, { isMinor: true, note });
  return {
    ...{ steps, state, reading, curve, pins, update, tell },
    hasLink: fragment !== undefined,
    pin(pin) {
      if (!keepPins([...pins, pin]))
        tell('This browser does not keep the pins, so they last only until the page is left.');
    },
    unpin({ id, name }) {
      const place = pins.findIndex((pin) => pin.id === id);
      keepPins(pins.toSpliced(place, 1));
      update({}, { unpinned: { pin: pins[place], place }, note: `${name} is unpinned. Undo brings it back.` });
    },
    edit(change, { isChoice, also, ...manner } = {}) {
      if (!reading.given) return tell('The YAML has a mistake. Mend that first, or undo it.');
      // Defaults follow the other keys, so those that were filled in go as soon as a control changes any.
      const own = withoutFilled(reading.given, state.filled);
      const changed = withNeededDuplex(own, change(own), reading.shown);
      const { scenario, note } = isChoice
        ? withoutDisplaced(own, changed.scenario, reading.files)
        : { scenario: changed.scenario };
      const text = rewritten(steps.textToEdit, scenario);
      update(
        { text, filled: {}, view: viewFor(state.view, scenario), ...also },
        { ...manner, note: [manner.note, changed.note, note].filter(Boolean).join(' ') || undefined },
      );
    },
    setField(group, name, text, manner) {
      const fields = Object.entries({ ...steps.present.state[group], [name]: text }).filter(([, own]) => own !== '');
      update({ [group]: Object.fromEntries(fields) }, manner);
    },
  };
}
