// The section `sampling`.
import { choice, count, number } from '../fields.js';
import { LIMITS } from '../limits.js';
import { siteCount } from './network.js';

/** Sites times drops, as in three drops of 19 sites. */
const DEFAULT_SITE_DROPS = 57;

/** The uplink's intervals come from the spread among whole drops. */
const LEAST_DEFAULT_DROPS = { downlink: 2, uplink: 5 };

export const samplingKeys = {
  positions: count(LIMITS.positions, { label: 'Positions', description: 'Places of the mobile.', default: 300 }),
  draws: count(LIMITS.draws, {
    label: 'Draws',
    description: 'Snapshots at each position.',
    default: 360,
    aliases: ['snapshots', 'samples', 'trials', 'iterations', 'realisations', 'realizations'],
    // A snapshot is then many users and slots, and fresh places narrow the intervals more than further draws would.
    follows: (s) => (s.isGiven('users') ? 1 : undefined),
  }),
  drops: count(LIMITS.drops, {
    label: 'Drops',
    description: 'Independent placings of all the users, in a system-level run.',
    follows: (s) =>
      s.profile.defaults['sampling.drops'] ??
      Math.max(LEAST_DEFAULT_DROPS[s.nr.direction], Math.ceil(DEFAULT_SITE_DROPS / siteCount(s))),
  }),
  seed: count(LIMITS.seed, { label: 'Seed', description: 'The same seed gives the same result.', default: 1 }),
  method: choice(['stratified', 'random'], {
    label: 'Sampling method',
    description: 'Positions and shadowing spread evenly, or drawn independently as in the thesis.',
    default: 'stratified',
  }),
  precision: number(LIMITS.precision, {
    label: 'Precision',
    description: 'Adds rounds of positions, or of drops, until every interval is within this share of its mean.',
  }),
  quantile: choice(['rank', 'interpolated'], {
    label: 'Outage estimator',
    description: 'Outage capacity is the draw of one rank, as in the thesis, or is interpolated between two draws.',
    default: 'rank',
    unused: ({ outage }) => outage.length === 0 && 'the scenario has no outage level',
  }),
};
