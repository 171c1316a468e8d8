/** The 97.5 % points of Student's t for 1 to 30 degrees of freedom. A table gives the same bits in every engine. */
const T_975 = [
  12.706205, 4.302653, 3.182446, 2.776445, 2.570582, 2.446912, 2.364624, 2.306004, 2.262157, 2.228139, 2.200985,
  2.178813, 2.160369, 2.144787, 2.13145, 2.119905, 2.109816, 2.100922, 2.093024, 2.085963, 2.079614, 2.073873, 2.068658,
  2.063899, 2.059539, 2.055529, 2.051831, 2.048407, 2.04523, 2.042272,
];
export const NORMAL_975 = 1.959964;

/** How many standard errors make the half-width of a 95 % interval. */
export function studentT95(degreesOfFreedom: number): number {
  if (degreesOfFreedom <= T_975.length) return T_975[degreesOfFreedom - 1];
  // Abramowitz and Stegun, 26.7.5.
  const [z, z2, n] = [NORMAL_975, NORMAL_975 * NORMAL_975, degreesOfFreedom];
  const terms = [(z2 + 1) / 4, ((5 * z2 + 16) * z2 + 3) / 96, (((3 * z2 + 19) * z2 + 17) * z2 - 15) / 384];
  return z * (1 + (terms[0] + (terms[1] + terms[2] / n) / n) / n);
}
