import { useMemo } from 'preact/hooks';
import { PROFILE_CAPTION, profilePanel } from '../../studies/map/output/profile-panel.js';
import type { Run } from '../runs/runs.js';
import { FigureView } from '../views/figure-view.js';
import type { Spot } from './spot.js';

/** With terrain, the ground from the spot's server to it. */
export function SpotProfile({ run }: { run: Run<Spot> }) {
  const { result: spot } = run;
  const figure = useMemo(() => {
    const panel = spot?.profile && profilePanel(spot.profile);
    const title = `The ground from ${spot?.server.name} to the spot`;
    return panel && { name: 'profile', title, caption: PROFILE_CAPTION, panels: [panel] };
  }, [spot]);
  return figure ? <FigureView figure={figure} run={run} /> : null;
}
