// The spreads of one link's rays, weighted by their powers without antenna gains.
import { wrapDeg } from '../../math/portable-math.js';
import type { LinkDetail, Ray } from '../../radio/model/engine.js';

export type Angle = Extract<keyof Ray, `${string}Deg`>;

export const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value) / values.length;

export function covariance(first: readonly number[], second: readonly number[]): number {
  const [firstMean, secondMean] = [mean(first), mean(second)];
  return mean(first.map((value, index) => (value - firstMean) * (second[index] - secondMean)));
}

export const deviation = (values: readonly number[]): number => Math.sqrt(covariance(values, values));

export function delaySpreadSeconds({ rays, delaysSeconds }: Pick<LinkDetail, 'rays' | 'delaysSeconds'>): number {
  let [total, first, second] = [0, 0, 0];
  for (const { power, tap } of rays) {
    total += power;
    first += power * delaysSeconds[tap];
    second += power * delaysSeconds[tap] ** 2;
  }
  return Math.sqrt(Math.max(second / total - (first / total) ** 2, 0));
}

/** Angles are sorted as whole numbers of these steps, with the ray's number in the digits below. */
const [STEPS_PER_DEG, MAX_RAYS] = [2 ** 24, 2 ** 12];

/** TR 25.996, annex A: the standard deviation of the angles, at the cut of the circle that makes it least. */
export function angleSpreadDeg(rays: readonly Ray[], angle: Angle): number {
  const keys = new Float64Array(rays.length);
  let [total, first, second] = [0, 0, 0];
  rays.forEach((ray, index) => {
    const steps = Math.round((wrapDeg(ray[angle]) + 180) * STEPS_PER_DEG);
    keys[index] = steps * MAX_RAYS + index;
    total += ray.power;
    first += ray.power * (steps / STEPS_PER_DEG);
    second += ray.power * (steps / STEPS_PER_DEG) ** 2;
  });
  let least = Infinity;
  for (const key of keys.sort()) {
    // Moving the cut past a ray adds a full turn to that ray's angle.
    const steps = Math.floor(key / MAX_RAYS);
    const { power } = rays[key - steps * MAX_RAYS];
    first += power * 360;
    second += power * 360 * ((2 * steps) / STEPS_PER_DEG + 360);
    least = Math.min(least, second / total - (first / total) ** 2);
  }
  return Math.sqrt(Math.max(least, 0));
}

/** The rays' angles about their mean, which must not reach round the circle. */
export function offsetsDeg(rays: readonly Ray[], angle: Angle): number[] {
  const fromFirst = rays.map((ray) => wrapDeg(ray[angle] - rays[0][angle]));
  const centre = mean(fromFirst);
  return fromFirst.map((offset) => offset - centre);
}
