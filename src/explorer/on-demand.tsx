import type { ComponentType } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { makeRoom } from './runs/runs.js';

/** A view whose code is fetched when it is first shown, or a moment before by `prepare`. */
export function onDemand<Props extends object>(load: () => Promise<ComponentType<Props>>) {
  let Loaded: ComponentType<Props> | undefined;
  const prepare = async (): Promise<void> => void (Loaded ??= await load());
  function OnDemand(props: Props) {
    const [{ hasFailed }, redraw] = useState({ hasFailed: false });
    useLayoutEffect(() => {
      if (Loaded) return;
      makeRoom();
      prepare().then(
        () => redraw({ hasFailed: false }),
        () => redraw({ hasFailed: true }),
      );
    }, []);
    if (Loaded) return <Loaded {...props} />;
    return hasFailed ? (
      <p class="notice" role="alert">
        This view could not be fetched. Check that the server is running, and reload the page, which keeps your work.
      </p>
    ) : (
      <p class="status">Loading…</p>
    );
  }
  return Object.assign(OnDemand, { prepare: (): void => void prepare().catch(() => {}) });
}
