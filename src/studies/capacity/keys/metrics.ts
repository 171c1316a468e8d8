// What the capacity study estimates.
import { tidy } from '../../../math/numbers.js';
import { CSIT_MODES, MODES } from '../../../radio/model/setup.js';
import { choices, probabilities } from '../../../scenario/fields.js';
import { LIMITS } from '../../../scenario/limits.js';

const OUTAGE_LEVELS = [0.01, 0.1];

export const hasOutage = (level: number, draws: number): boolean => tidy(level * draws) >= 1;

export const metricKeys = {
  csit: choices(MODES, {
    label: 'Channel knowledge',
    description: 'What the transmitter knows. Each mode is rated on the same snapshots.',
    default: CSIT_MODES,
    aliases: ['csi', 'modes'],
    follows: ({ users }) => (users?.multiUser ? ['full'] : undefined),
    fault: ({ users, csit }) =>
      users?.multiUser &&
      csit.some((mode) => mode !== 'full') &&
      "With users.multiUser it must be [full]: zero-forcing needs every user's channel.",
  }),
  outage: probabilities(LIMITS.outageLevels, {
    label: 'Outage levels',
    description: 'Probabilities for outage capacity. A level q needs at least 1/q draws.',
    default: OUTAGE_LEVELS,
    follows: ({ sampling }) => OUTAGE_LEVELS.filter((level) => hasOutage(level, sampling.draws)),
    fault({ outage, sampling }) {
      const rarest = Math.min(...outage, 1);
      return (
        !hasOutage(rarest, sampling.draws) &&
        `The level ${rarest} needs sampling.draws of at least ${Math.ceil(tidy(1 / rarest))}, not ${sampling.draws}.`
      );
    },
  }),
};
