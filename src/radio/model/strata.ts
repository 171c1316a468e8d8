const primes = [2];

/**
 * The step of an additive sequence that stratifies shadowing over positions: the fractional part of the square root of a
 * prime, in 32 bits. Stratum 0 is for the shadowing that sites share, and a site's is its stream's number plus 1.
 */
export function stratumStep(stratum: number): number {
  for (let candidate = primes.at(-1)! + 1; primes.length <= stratum; candidate++) {
    const decisive = primes.find((prime) => candidate % prime === 0 || prime * prime > candidate)!;
    if (candidate % decisive !== 0) primes.push(candidate);
  }
  return Math.floor((Math.sqrt(primes[stratum]) % 1) * 0x100000000);
}
