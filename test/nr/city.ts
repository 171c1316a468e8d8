import { attachFile } from '../../src/scenario/readers/attach.js';

/** A scenario on the sites of a hexagonal grid that are nearest to its middle, as a list. */
export function onCity(scenario, sites, spacingMetres = 200) {
  const reach = Math.ceil(Math.sqrt(sites));
  const steps = Array.from({ length: 2 * reach + 1 }, (_, step) => step - reach);
  const rows = steps
    .flatMap((i) =>
      steps.map((j) => [i + j / 2, (j * Math.sqrt(3)) / 2].map((unit) => Math.round(unit * spacingMetres))),
    )
    .sort((one, other) => Math.hypot(...one) - Math.hypot(...other))
    .slice(0, sites)
    .map(([x, y], site) => `S${site},${x},${y}`);
  return attachFile(scenario, 'city.csv', Buffer.from(['name,x,y', ...rows].join('\n')));
}
