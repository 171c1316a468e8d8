/** Powers max(μ − 1/gain, 0) under one level μ, with a sum of 1 for each sub-band. */
export function waterfilled(gains: number[][]): number[][] {
  const floors = gains
    .flat()
    .map((gain) => 1 / gain)
    .sort((a, b) => a - b);
  const lowest = floors[0];
  let [depth, total] = [0, gains.length];
  for (let count = 0; count < floors.length && (count === 0 || floors[count] - lowest < depth); count++) {
    total += floors[count] - lowest;
    depth = total / (count + 1);
  }
  return gains.map((modes) => modes.map((gain) => (gain > 0 ? Math.max(depth - (1 / gain - lowest), 0) : 0)));
}
