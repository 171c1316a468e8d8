// The layers in a planner's units, in classes of colour, and the layer that says which target fails.
import { bisectRight, range } from 'd3-array';
import { interpolateRdYlBu } from 'd3-scale-chromatic';
import { percent, signed } from '../../../math/numbers.js';
import type { CoverageMap, TargetName } from '../result.js';
import { targetBit } from '../targets.js';
import { rgbOf, type Rgb, type StyledLayer } from './style.js';
import { TARGET_LABELS, targetNames, targetText, targetValues } from './service.js';

const RATE_EDGES = range(-2, 5).flatMap((decade) => [1, 2, 5].map((digit) => Number(`${digit}e${decade}`)));
/** The edges under the target, or under the usual level if there is none, and the edges above it. */
const [BELOW, ABOVE] = [3, 4];
const USUAL_LEVELS = { rsrp: -110, downlink: 10, uplink: 2 };

function edgesRound(name: keyof typeof USUAL_LEVELS, level: number): number[] {
  if (name === 'rsrp') return range(-BELOW, ABOVE + 1).map((step) => level + (step < 0 ? 5 : 10) * step);
  const [below, above] = [
    RATE_EDGES.filter((edge) => edge < level / 1.2),
    RATE_EDGES.filter((edge) => edge > 1.2 * level),
  ];
  return [...below.slice(-BELOW), level, ...above.slice(0, ABOVE)];
}

/** Warm colours under the level, and blues from it on. */
function classed(edges: number[], level: number): Pick<StyledLayer, 'colorOf' | 'legend'> {
  const first = edges.indexOf(level) + 1;
  const colors = range(edges.length + 1).map((at) =>
    rgbOf(interpolateRdYlBu(at < first ? 0.05 + (0.35 * at) / Math.max(first - 1, 1) : 0.68 + 0.07 * (at - first))),
  );
  const keys = colors.map((color, at): [Rgb, string] => [
    color,
    at === 0 ? `< ${signed(edges[0])}` : `≥ ${signed(edges[at - 1])}`,
  ]);
  return { colorOf: (value) => colors[bisectRight(edges, value)], legend: { keys, edges } };
}

const [SERVED, SEVERAL] = ['#bfe3d0', '#e6a3b8'].map(rgbOf);
const FAILED_COLORS: Record<TargetName, string> = {
  rsrp: '#e8e07a',
  downlink: '#f6b26b',
  uplink: '#aa99dd',
  coverage: '#f6b26b',
};

export const HOMES_CAPTION = ' Dots are homes: red ones are not served.';

function targetsLayer(map: CoverageMap): StyledLayer {
  const names = targetNames(map);
  const colors = new Map([
    [0, SERVED],
    ...names.map((name): [number, Rgb] => [targetBit(name), rgbOf(FAILED_COLORS[name])]),
  ]);
  const keys = names.map((name): [Rgb, string] => [
    colors.get(targetBit(name))!,
    names.length > 1 ? TARGET_LABELS[name] : 'Not served',
  ]);
  const dots = map.demand?.layers && map.demand.unit === 'homes' ? HOMES_CAPTION : '';
  return {
    name: 'targets',
    title: names.length > 1 ? 'Served, or the target that fails' : 'Served or not',
    caption: `Each must hold with a chance of ${percent(map.demand!.probability)}: ${names.map((name) => targetText(map, name)).join(', ')}.${dots}`,
    unit: 'sum of the targets that fail: 1 RSRP, 2 downlink, 4 uplink, 8 coverage',
    values: map.layers.targets!,
    colorOf: (failed) => colors.get(failed) ?? SEVERAL,
    legend: {
      keys: [[SERVED, 'Served'], ...keys, ...(names.length > 1 ? [[SEVERAL, 'Several'] as [Rgb, string]] : [])],
    },
    showsHomes: dots !== '',
  };
}

const CLASSED = [
  [
    'rsrp',
    'RSRP',
    'dBm',
    'The power of one resource element from the best server, as the mean in dB over shadowing and line of sight.',
  ],
  [
    'downlink',
    'Downlink rate of a lone user',
    'Mb/s',
    'The NR rate at the mean SINR in dB, while the other sectors send.',
  ],
  ['uplink', 'Uplink rate of a lone user', 'Mb/s', 'The NR rate at the mean loss in dB, while no other mobile sends.'],
] as const;

/** A map from an old checkpoint has none. */
export function planningLayers(map: CoverageMap): StyledLayer[] {
  if (!map.demand) return [];
  const targets = targetValues(map);
  const layers = CLASSED.map(([name, title, unit, caption]): StyledLayer => {
    const level = targets[name] ?? USUAL_LEVELS[name];
    const hasTarget = targets[name] !== undefined;
    const line = ' The colours turn blue at the target.';
    return {
      ...{ name, title: `${title} (${unit})`, unit, caption: hasTarget ? caption + line : caption },
      values: map.layers[name]!,
      ...classed(edgesRound(name, level), level),
      ...(hasTarget && { isInLine: (pixel: number) => !(map.layers.targets![pixel] & targetBit(name)) }),
    };
  });
  return [targetsLayer(map), ...layers];
}
