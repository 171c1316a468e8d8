// The SNRs and outage levels at which one link is rated.
import { InputError } from '../errors.js';
import { tidy } from '../math/numbers.js';
import { hasOutage } from '../studies/keys.js';
import { findKey, quote } from './keys.js';
import { LIMITS, type Bounds } from './limits.js';
import { expandRange, parseRange } from './range.js';
import { splitQuantity } from './units.js';

/** @param name Of the option, for messages. */
export function parseSnrs(name: string, text: string, [least, most]: Bounds = LIMITS.snrDb): number[] {
  const fault = (advice: string) => new InputError(`${name} is ${quote(text)}. ${advice}`, 'snr');
  const range = parseRange(text);
  const items = range ? expandRange(name, range) : text.split(',');
  if (items.length > LIMITS.snrValues)
    throw fault(`That is ${items.length} values, and the limit is ${LIMITS.snrValues}.`);
  // As in a sweep's list, a unit that is written once holds for all.
  const sharedUnit = items.map((item) => splitQuantity(item)?.unit).find(Boolean) ?? '';
  return items.map((item) => {
    const { value = NaN, unit: ownUnit } = splitQuantity(item) ?? {};
    const unit = ownUnit || sharedUnit;
    if (!Number.isNaN(value) && unit === '') {
      throw fault(
        `Each value needs its unit, as it could be decibels or a ratio: write "${items.length > 1 ? items.join() : value} dB" if you mean that.`,
      );
    }
    if (unit.toLowerCase() === 'db' && value >= least && value <= most) return value;
    throw fault(`It must be from ${least} to ${most} dB, such as "10 dB", "0 dB,10 dB" or "0..30dB:5".`);
  });
}

/** @param holder What has the snapshots, such as `the file`. */
export function outageLevels(name: string, text: string | undefined, snapshots: number, holder: string): number[] {
  if (text === 'none') return [];
  if (text === undefined) return (findKey('outage').default as number[]).filter((level) => hasOutage(level, snapshots));
  const fault = (advice: string) => new InputError(`${name} is ${quote(text)}. ${advice}`, 'outage');
  const levels = [...new Set(text.split(',').map(Number))];
  if (levels.length > LIMITS.outageLevels || !levels.every((level) => level > 0 && level < 1)) {
    throw fault(`It must be up to ${LIMITS.outageLevels} probabilities between 0 and 1, such as 0.01,0.1, or none.`);
  }
  const rarest = Math.min(...levels);
  if (hasOutage(rarest, snapshots)) return levels;
  throw fault(`The level ${rarest} needs ${Math.ceil(tidy(1 / rarest))} snapshots, and ${holder} has ${snapshots}.`);
}
