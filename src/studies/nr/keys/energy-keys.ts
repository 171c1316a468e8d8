// The section `nr.energy`, which has a run meter its sectors' energy. It may be empty.
import { anyOf, type Rule } from '../../../scenario/context.js';
import { choice, number, quantity } from '../../../scenario/fields.js';
import { LIMITS } from '../../../scenario/limits.js';
import { CATEGORIES, powerModel, shortestSleepMs, SLEEP_MODES } from '../energy/power-model.js';
import { hasFiles, referenceSetOf, slotSecondsOf, wholeSlotsFault } from './rules.js';

const unmetered: Rule = (s) => !s.hasSection('nr.energy') && 'It needs the section nr.energy';

const neverIdle: Rule = (s) => !hasFiles(s) && 'with full buffers a sector that has users is never idle';

/** Between two SSBs, a sleep has the slots that neither takes. */
const tooDeep: Rule = (s) => {
  const { category, sleep, ssbPeriodSeconds } = s.nr.energy;
  const depth = SLEEP_MODES.indexOf(sleep!) - 1;
  const leastMs = depth > 0 ? shortestSleepMs(powerModel(category!, referenceSetOf(s)), depth) : -Infinity;
  return (
    1000 * (ssbPeriodSeconds! - slotSecondsOf(s)) <= leastMs &&
    `is never reached: in category ${category} it needs a gap of over ${Math.ceil(leastMs)} ms, and nr.energy.ssbPeriod is ${1000 * ssbPeriodSeconds!} ms`
  );
};

export const ENERGY_REMARKS = { 'nr.energy.sleep': tooDeep };

export const energyKeys = {
  category: choice(CATEGORIES, {
    label: 'Energy category',
    description: "Of TR 38.864's two kinds of base station. The second needs far longer to sleep.",
    default: 1,
    absent: unmetered,
  }),
  sleep: choice(SLEEP_MODES, {
    label: 'Sleep',
    description: 'The deepest sleep that an idle sector may take.',
    default: 'micro',
    absent: unmetered,
  }),
  wait: quantity('time', LIMITS.wakeWaitSeconds, {
    label: 'Wait before waking',
    description: 'From its first packet until a sleeping sector begins to wake. It gathers more meanwhile.',
    default: '0 ms',
    absent: unmetered,
    unused: anyOf(neverIdle, ({ nr }) => nr.energy.sleep === 'none' && 'nr.energy.sleep is none'),
  }),
  ssbPeriod: quantity('time', LIMITS.ssbPeriodSeconds, {
    label: 'SSB period',
    description: 'A sector wakes this often to send its synchronisation signal block.',
    default: '20 ms',
    absent: unmetered,
    fault: (s) => wholeSlotsFault(s, s.nr.energy.ssbPeriodSeconds!),
  }),
  fullPower: quantity('power', LIMITS.drawnPowerDbm, {
    label: 'Power at full load',
    description: 'What a sector draws while it sends with all that it has. It turns relative power into watts.',
    absent: unmetered,
  }),
  activeShare: number(LIMITS.activeShare, {
    label: 'Transceivers on',
    description: "The share of a radio's transceivers that bs.antennas are. The others are switched off.",
    default: 1,
    absent: unmetered,
  }),
  lightLoadEfficiency: number(LIMITS.lightLoadEfficiency, {
    label: 'Efficiency at light load',
    description:
      "The amplifiers' efficiency under half of their power, over that at full power. TR 38.864 has 1 or 0.76.",
    default: 1,
    absent: unmetered,
  }),
};
