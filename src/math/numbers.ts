import type { Interval, OptionalInterval } from './estimate.js';

/** Drops the last digits' noise, so that 1.9 GHz is 1900 MHz exactly. */
export const tidy = (value: number): number => Number(value.toPrecision(15));

/** A mean and its half-width, both to the first or second digit of the half-width, and to four decimals at most. */
export function formatInterval({ mean, halfWidth }: Interval): { mean: string; halfWidth: string } {
  const decimals = halfWidth > 5e-5 ? Math.min(4, Math.max(0, Math.ceil(-Math.log10(halfWidth / 3)))) : 2;
  const fixed = (value: number): string => value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '');
  return { mean: fixed(mean), halfWidth: fixed(halfWidth) };
}

/** Such as `8.65 ± 0.04`, or `8.65 (no interval)`. */
export function plusMinus({ mean, halfWidth }: OptionalInterval): string {
  if (halfWidth === null) return `${signed(rounded(mean, 3))} (no interval)`;
  const shown = formatInterval({ mean, halfWidth });
  return `${signed(shown.mean)} ± ${shown.halfWidth}`;
}

/** Without the noise of binary fractions: 7 for 0.07 × 100. */
export const rounded = (value: number, digits = 10): number => Number(value.toPrecision(digits));

/** Such as `7 %` for 0.07. */
export const percent = (share: number, digits?: number): string => `${rounded(100 * share, digits)} %`;

/** With a true minus sign. */
export const signed = (value: number | string): string => String(value).replace(/^-/, '−');

/** A spacing in wavelengths as engineers write it: λ/8, 3λ/4, λ, 2.5λ. */
export function formatSpacing(wavelengths: number): string {
  const denominator = [2, 3, 4, 8, 16, 32, 64].find((each) => Number.isInteger(rounded(wavelengths * each)));
  if (wavelengths <= 0 || wavelengths >= 1 || !denominator) {
    return wavelengths === 1 ? 'λ' : `${rounded(wavelengths, 3)}λ`;
  }
  const numerator = Math.round(wavelengths * denominator);
  return `${numerator === 1 ? '' : numerator}λ/${denominator}`;
}

/** Such as `1,200`. A browser takes some 50 ms to load its locales, so whole numbers do without them. */
export const grouped = (count: number): string =>
  Number.isSafeInteger(count) ? String(count).replace(/\B(?=(\d{3})+$)/g, ',') : count.toLocaleString('en');

/** Such as `1,200 snapshots`. */
export const counted = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;

export function formatDuration(seconds: number): string {
  if (seconds < 99.5) return `${seconds < 9.95 ? seconds.toFixed(1) : Math.round(seconds)} s`;
  return seconds < 5970 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
