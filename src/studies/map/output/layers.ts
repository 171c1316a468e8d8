// How each layer of a map is titled and coloured.
import { nice, quantileSorted, ticks } from 'd3-array';
import { interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic';
import type { CoverageMap, MapGrid, MapLayers } from '../result.js';
import { hasTargetsOrDemand } from '../targets.js';
import { planningLayers } from './planning-layers.js';
import { brightnessOf } from './relief.js';
import { coverageRule } from './sector-tables.js';
import { rgbOf, type Rgb, type StyledLayer } from './style.js';

const SHADES = 256;
const SAMPLES = 20_000;
/** Paul Tol's light scheme and two more, on which black names can be read. */
const AREA_COLORS = [
  '77aadd',
  'ee8866',
  'eedd88',
  'ffaabb',
  '99ddff',
  '44bb99',
  'bbcc33',
  'aaaa00',
  'dddddd',
  'bb99dd',
  'ddaa77',
].map((hex) => rgbOf(`#${hex}`));
const [SAME, GAINED, OTHER] = [
  [240, 240, 240],
  [0, 114, 178],
  [213, 94, 0],
];

/** All but the thousandth at each end, so that a few pixels under a mast do not take up the scale. */
function bulkOf(values: Float32Array): [number, number] {
  const stride = Math.ceil(values.length / SAMPLES) | 1;
  const sample = [...values.filter((_, at) => at % stride === 0).sort()];
  return [0.001, 0.999].map((share) => quantileSorted(sample, share)!) as [number, number];
}

function ramp(values: Float32Array, isChange: boolean, factor: number): Pick<StyledLayer, 'colorOf' | 'legend'> {
  // A chance is shown on its whole scale, since a narrow one would magnify the steps of single draws.
  const isChance = factor !== 1;
  const [least, most] = isChance && !isChange ? [0, factor] : bulkOf(values).map((value) => factor * value);
  const reach = Math.max(-least, most, isChance ? 10 : 1);
  const span: [number, number] = isChange ? [-reach, reach] : most - least > 0.1 ? [least, most] : [most - 1, most];
  const domain = nice(...span, 8) as [number, number];
  const colorAt = isChange ? interpolateRdBu : interpolateViridis;
  const shades = Array.from({ length: SHADES + 1 }, (_, shade) => rgbOf(colorAt(shade / SHADES)));
  const shadeOf = (value: number): number =>
    Math.round((SHADES * (factor * value - domain[0])) / (domain[1] - domain[0]));
  return {
    colorOf: (value) => shades[Math.min(Math.max(shadeOf(value), 0), SHADES)],
    legend: { domain, ticks: ticks(...domain, 8), factor },
  };
}

/** A colour for each sector that none of its neighbours on the map has, as far as there are colours. */
function areaColors(server: Uint16Array, { columns }: MapGrid, count: number): Rgb[] {
  const neighbours = Array.from({ length: count }, () => new Set<number>());
  server.forEach((own, at) => {
    for (const other of [at % columns > 0 ? server[at - 1] : own, server[at - columns] ?? own]) {
      if (other === own) continue;
      neighbours[own].add(other);
      neighbours[other].add(own);
    }
  });
  const chosen: number[] = [];
  for (const [index, near] of neighbours.entries()) {
    const inTurn = AREA_COLORS.map((_, offset) => (index + offset) % AREA_COLORS.length);
    chosen.push(inTurn.find((color) => ![...near].some((other) => chosen[other] === color)) ?? inTurn[0]);
  }
  return chosen.map((color) => AREA_COLORS[color]);
}

/** A layer of 1 and 0, with a label for each. */
const flagged = (yes: string, no: string): Pick<StyledLayer, 'colorOf' | 'legend'> => ({
  colorOf: (flag) => (flag ? OTHER : SAME),
  legend: {
    keys: [
      [OTHER, yes],
      [SAME, no],
    ],
  },
});

function terrainLayers({ ground, gaps }: MapLayers): StyledLayer[] {
  if (!ground || !gaps) return [];
  const heights = {
    name: 'ground',
    title: 'Height of the ground (m)',
    unit: 'm',
    caption: 'Above sea level, without clutter.',
  };
  const caption = 'Where the path from the server crosses a void of the terrain, or leaves its rasters.';
  return [
    { ...heights, values: ground, ...ramp(ground, false, 1) },
    ...(gaps.includes(1)
      ? [
          {
            name: 'gaps',
            title: 'Gaps in the terrain',
            unit: '1 where heights are lacking',
            caption,
            values: gaps,
            ...flagged('Heights lacking', 'All known'),
          },
        ]
      : []),
  ];
}

/** A planner's layers come first where the scenario has targets or demand. */
export function styledLayers(map: CoverageMap): StyledLayer[] {
  const [brightness, planning, radio] = [brightnessOf(map), planningLayers(map), radioLayers(map)];
  return [
    ...(hasTargetsOrDemand(map) ? [...planning, ...radio] : [...radio, ...planning]),
    ...terrainLayers(map.layers),
  ].map((layer) => ({ ...layer, brightness }));
}

function radioLayers(map: CoverageMap): StyledLayer[] {
  const numeric: [Exclude<keyof MapLayers, 'server' | 'targets' | 'gaps' | 'chance'>, string, string, string][] = [
    [
      'power',
      'received power',
      'dBm',
      'From the best server over the whole band, as the mean in dB over shadowing and line of sight.',
    ],
    ['sinr', 'SINR', 'dB', 'The mean in dB, where each draw of shadowing is served by its own strongest sector.'],
    [
      'rate',
      'rate of a link',
      'Mb/s',
      'The mean capacity, without beamforming or overhead, of one mobile that has its sector to itself.',
    ],
    ['coverage', 'chance of coverage', '%', `The chance of ${coverageRule(map)}.`],
    ['loss', 'basic loss', 'dB', "The median loss to the best server's site, without antennas or walls."],
  ];
  const ofChanges: typeof numeric = [
    ...numeric.filter(([name]) => name !== 'loss'),
    ['downlink', 'downlink rate', 'Mb/s', ''],
    ['uplink', 'uplink rate', 'Mb/s', ''],
  ];
  const styled = (layers: MapLayers, isChange: boolean) =>
    (isChange ? ofChanges : numeric)
      .filter(([name]) => layers[name])
      .map(([name, title, unit, caption]) => ({
        unit: unit === '%' ? 'share' : isChange ? unit.replace('dBm', 'dB') : unit,
        name: isChange ? `${name}-difference` : name,
        title: isChange
          ? `Change in ${title} (${unit.replace('dBm', 'dB').replace('%', 'points')})`
          : `${title[0].toUpperCase()}${title.slice(1)} (${unit})`,
        caption: isChange ? 'After less before, on the same draws. Blue is a gain, and red a loss.' : caption,
        values: layers[name]!,
        ...ramp(layers[name]!, isChange, unit === '%' ? 100 : 1),
      }));
  const colors = areaColors(map.layers.server, map.grid, map.sectors.length);
  const [power, ...others] = styled(map.layers, false);
  const server = {
    name: 'server',
    title: 'Best server',
    unit: 'index in sectors.csv',
    caption: 'The sector with the greatest mean power. Each wedge has the colour of the area that it serves.',
    values: map.layers.server,
  };
  const layers: StyledLayer[] = [
    power,
    { ...server, colorOf: (index) => colors[index], legend: { keys: [] } },
    ...others,
  ];
  if (!map.change) return layers;
  const handed: StyledLayer = {
    name: 'server-difference',
    title: 'Change of best server',
    unit: '1 where another sector serves',
    caption: 'Where another sector serves than before.',
    values: map.change.layers.server,
    ...flagged('Another sector', 'The same sector'),
  };
  return [...layers, ...styled(map.change.layers, true), handed, ...serviceChange(map.change.layers)];
}

function serviceChange({ targets }: MapLayers): StyledLayer[] {
  if (!targets) return [];
  const colors = [SAME, GAINED, OTHER];
  return [
    {
      name: 'targets-difference',
      title: 'Change in what is served',
      caption: 'Where a place meets all targets and did not before, and the reverse.',
      unit: '1 where it becomes served, 2 where it ceases to be',
      values: targets,
      colorOf: (change) => colors[change],
      legend: { keys: ['As before', 'Newly served', 'No longer served'].map((label, at) => [colors[at], label]) },
    },
  ];
}

/** A layer's colours, as red, green and blue for each pixel. A map with more than `mostSide` pixels a side is thinned. */
export function paint({ values, colorOf, brightness }: StyledLayer, { columns, rows }: MapGrid, mostSide: number) {
  const [width, height] = [columns, rows].map((side) =>
    Math.ceil(side / Math.max(1, columns / mostSide, rows / mostSide)),
  );
  const colors = new Uint8Array(3 * width * height);
  for (let y = 0; y < height; y++) {
    const start = Math.floor(((y + 0.5) * rows) / height) * columns;
    for (let x = 0, at = 3 * y * width; x < width; x++) {
      const pixel = start + Math.floor(((x + 0.5) * columns) / width);
      const color = colorOf(values[pixel]);
      const factor = brightness?.[pixel] ?? 1;
      // A dark colour cannot be made brighter by a factor, so the lit side is mixed with white.
      for (let part = 0; part < 3; part++)
        colors[at++] = factor > 1 ? color[part] + (factor - 1) * (255 - color[part]) : factor * color[part];
    }
  }
  return { width, height, colors };
}
