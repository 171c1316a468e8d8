import { useEffect, useState } from 'preact/hooks';
import { FIRST_STATE, fromFragment, toFragment, type PageState } from './address.js';

/** Browsers refuse a page that rewrites its address many times a second. */
const WRITE_MILLISECONDS = 250;

function read(): PageState & { fault?: string } {
  try {
    return fromFragment(location.hash.slice(1));
  } catch (error) {
    const reason = (error as Error).message.slice(0, 400);
    return { ...FIRST_STATE, fault: `This link cannot be read, so the page shows the base case. ${reason}` };
  }
}

/** The page's state, in step with its address, and what is wrong with the address, if anything. */
export function useAddress() {
  const [{ fault, ...state }, setState] = useState(read);
  const fragment = toFragment(state);
  useEffect(() => {
    const follow = (): void => setState(read());
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  useEffect(() => {
    // A broken address stays until something changes, so that it can be mended.
    if (fault) return undefined;
    const address = fragment ? `#${fragment}` : location.pathname + location.search;
    const timer = setTimeout(() => history.replaceState(null, '', address), WRITE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [fragment, fault]);
  return {
    state,
    notice:
      fault ?? (fragment === undefined ? 'This scenario is too long for a link. Copy its YAML to keep it.' : undefined),
    update: (change: Partial<PageState>): void => setState((old) => ({ ...old, ...change, fault: undefined })),
  };
}
