/**
 * Steps of the additive sequences that stratify shadowing over positions: the fractional parts of the square roots of the primes,
 * in 32 bits. The first is for the shadowing that sites share, and the rest for one site each.
 */
export function strataSteps(sites: number): number[] {
  const primes: number[] = [];
  for (let candidate = 2; primes.length <= sites; candidate++) {
    if (primes.every((prime) => candidate % prime !== 0)) primes.push(candidate);
  }
  return primes.map((prime) => Math.floor((Math.sqrt(prime) % 1) * 0x100000000));
}
