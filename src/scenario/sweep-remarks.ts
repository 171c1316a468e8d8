// What a sweep varies that its table does not show.
import { getKey, SCENARIO_KEYS } from './keys.js';
import type { Grid, SweepAxis } from './sweep.js';
import { splitQuantity } from './units.js';

/** Each of these brings its own defaults for other keys. */
const PROFILE_KEYS = ['environment', 'preset'];
/** The keys that set a network's scale. */
const SCALE_KEYS = /^(radio\.(carrier|bandwidth)|network\.(sites|siteDistance)|bs\.(power|antennas)|ms\.antennas)$/;

function followingKeys({ axes, points }: Grid): string[] {
  const leader = axes.find(({ key }) => PROFILE_KEYS.includes(key));
  if (!leader) return [];
  const changed = SCENARIO_KEYS.flatMap(({ key }) => {
    if (!SCALE_KEYS.test(key) || axes.some((axis) => axis.key === key)) return [];
    const values = [...new Set(points.flatMap(({ scenario }) => getKey(scenario, key) ?? []))];
    return values.length > 1 ? [`${key} (${values.join(', ')})`] : [];
  });
  return changed.length > 0
    ? [`Defaults change with ${leader.key}, among them ${changed.join(', ')}. Set a key to hold it fixed.`]
    : [];
}

function bareSpacings({ key, values }: SweepAxis): string[] {
  if (SCENARIO_KEYS.find((field) => field.key === key)?.dimension !== 'spacing') return [];
  const unitOf = (value: unknown) => splitQuantity(String(value))?.unit;
  const [bare, length] = [values.find((own) => unitOf(own) === ''), values.find((own) => /m$/.test(unitOf(own) ?? ''))];
  return bare === undefined || length === undefined
    ? []
    : [`Among the values of ${key}, ${length} is a length, but ${bare} has no unit and is in wavelengths.`];
}

export const sweepRemarks = (grid: Grid): string[] => [...followingKeys(grid), ...grid.axes.flatMap(bareSpacings)];
