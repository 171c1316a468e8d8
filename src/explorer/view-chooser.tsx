import type { ComponentChildren } from 'preact';
import { questionsFor, VIEW_NAMES } from './questions.js';
import type { View } from './state/state.js';
import type { Page } from './state/use-page.js';
import { Tabs } from './tabs.js';

interface Props {
  page: Page;
  onHover(view: View): void;
  /** The view that is chosen. */
  children: ComponentChildren;
}

/** The questions as tabs. One that has several views has tabs for those under it. */
export function ViewChooser({ page: { steps, state, reading, update }, onHover, children }: Props) {
  const questions = questionsFor(reading.given ?? reading.shown);
  const { views } = questions.find((question) => question.views.includes(state.view))!;
  // As a new step, a look at another view would take the place of the steps that were undone.
  const choose = (view: View): void => update({ view }, { isMinor: steps.canRedo });
  return (
    <Tabs
      label="Questions"
      names={
        Object.fromEntries(questions.map((question) => [question.views[0], question.text])) as Record<View, string>
      }
      chosen={views[0]}
      {...{ choose, onHover }}
    >
      {views.length > 1 ? (
        <Tabs
          label="Views"
          names={Object.fromEntries(views.map((view) => [view, VIEW_NAMES[view]])) as Record<View, string>}
          chosen={state.view}
          {...{ choose, onHover }}
        >
          {children}
        </Tabs>
      ) : (
        children
      )}
    </Tabs>
  );
}
