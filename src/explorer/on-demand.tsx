import type { ComponentType } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

/** A component whose code is fetched when it is first shown. */
export function onDemand<Props extends object>(load: () => Promise<ComponentType<Props>>): ComponentType<Props> {
  let Loaded: ComponentType<Props> | undefined;
  return function OnDemand(props: Props) {
    const [{ hasFailed }, redraw] = useState({ hasFailed: false });
    useLayoutEffect(() => {
      if (Loaded) return;
      load().then(
        (component) => ((Loaded = component), redraw({ hasFailed: false })),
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
  };
}
