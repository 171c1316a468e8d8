// What is drawn over a map's picture: its sectors and their sites' names, the chosen spot, and a scale.
import { groups } from 'd3-array';
import { shortened } from '../../output/figures/site-names.js';
import { textWidth } from '../../output/figures/svg.js';
import { onCompass } from '../../scenario/sites.js';
import { roundLength, type Position } from '../../studies/map/grid.js';
import type { CoverageMap, SectorFigures } from '../../studies/map/result.js';
import { lengthText } from './spot-facts.js';
import type { Spot } from './spot.js';
import { pixelOf, type Pixel, type Projection } from './viewport.js';

const [WEDGE_PIXELS, WEDGE_HALF_DEG, HANDLE_PIXELS, LINE_PIXELS] = [20, 24, 52, 15];

export interface MarksProps {
  map: CoverageMap;
  /** Those that are switched off too. */
  sectors: SectorFigures[];
  chosen?: SectorFigures;
  spot?: { position: Position; explained?: Spot };
  turn(azimuthDeg: number): void;
}

const along = ([x, y]: Pixel, bearingDeg: number, pixels: number): Pixel => [
  x + pixels * Math.sin((bearingDeg * Math.PI) / 180),
  y - pixels * Math.cos((bearingDeg * Math.PI) / 180),
];

/** Each goes to the first side of its site where it covers no other. One without room is left out until the map is zoomed. */
function Names({ sectors, toPixel }: { sectors: SectorFigures[]; toPixel: Projection['toPixel'] }) {
  const taken: number[][] = [];
  const isFree = ([left, top, right]: number[]) =>
    taken.every((other) => right < other[0] || left > other[2] || Math.abs(top - other[1]) > LINE_PIXELS);
  return (
    <>
      {groups(sectors, ({ site }) => site).map(([site, [{ position }]]) => {
        const name = shortened(site);
        const [[x, y], half] = [toPixel(position), 0.6 * textWidth(name)];
        const box = [y + WEDGE_PIXELS + 12, y - WEDGE_PIXELS - 4].map((top) => [x - half, top, x + half]).find(isFree);
        if (box) taken.push(box);
        return (
          box && (
            <text x={x} y={box[1]}>
              {name}
            </text>
          )
        );
      })}
    </>
  );
}

function Handle({ at, azimuthDeg, turn }: { at: Pixel; azimuthDeg: number; turn: MarksProps['turn'] }) {
  const end = along(at, azimuthDeg, HANDLE_PIXELS);
  function drag(event: PointerEvent): void {
    const handle = event.currentTarget as SVGElement;
    if (event.type === 'pointerdown') return (event.stopPropagation(), handle.setPointerCapture(event.pointerId));
    if (!handle.hasPointerCapture(event.pointerId)) return;
    const [x, y] = pixelOf(event);
    turn(onCompass(Math.round((180 / Math.PI) * Math.atan2(x - at[0], at[1] - y))));
  }
  return (
    <>
      <path class="arm" d={`M${at}L${end}`} />
      <circle class="turner" cx={end[0]} cy={end[1]} r={8} onPointerDown={drag} onPointerMove={drag} />
    </>
  );
}

export function MapMarks({
  map,
  sectors,
  chosen,
  spot,
  turn,
  projection,
  size,
}: MarksProps & { projection: Projection; size: Pixel }) {
  const { toPixel, metresPerPixel } = projection;
  const isInView = ({ position }: SectorFigures) =>
    toPixel(position).every((value, axis) => value > -WEDGE_PIXELS && value < size[axis] + WEDGE_PIXELS);
  const inView = sectors.filter(isInView).map((own) => (own.name === chosen?.name ? chosen : own));
  const isOn = new Set(map.sectors.map(({ name }) => name));
  // Wedges shrink where sites are crowded.
  const wedgePixels = Math.min(WEDGE_PIXELS, Math.max(5, 0.5 * Math.sqrt((size[0] * size[1]) / (inView.length || 1))));
  const scaleMetres = roundLength(50 * metresPerPixel);
  const here = spot && toPixel(spot.position);
  const pathFrom = ({ metres, bearingDeg }: Spot['server']) =>
    `M${here}L${along(here!, bearingDeg + 180, metres / metresPerPixel)}`;
  return (
    <>
      {map.outline && <path class="outline" d={`M${map.outline.map(toPixel).join('L')}Z`} />}
      {spot?.explained && <path class="interferer" d={spot.explained.interferers.map(pathFrom).join('')} />}
      {spot?.explained && <path class="server" d={pathFrom(spot.explained.server)} />}
      {inView.map(({ name, position, azimuthDeg }) => {
        const at = toPixel(position);
        const [from, to] = [-1, 1].map((side) => along(at, azimuthDeg + side * WEDGE_HALF_DEG, wedgePixels));
        return (
          <path
            key={name}
            class={['wedge', !isOn.has(name) && 'off', name === chosen?.name && 'chosen'].filter(Boolean).join(' ')}
            data-sector={name}
            d={`M${at}L${from}L${to}Z`}
          >
            <title>{name}</title>
          </path>
        );
      })}
      <Names sectors={inView} toPixel={toPixel} />
      {chosen && isOn.has(chosen.name) && (
        <Handle at={toPixel(chosen.position)} azimuthDeg={chosen.azimuthDeg} turn={turn} />
      )}
      {here && <circle class="mobile" cx={here[0]} cy={here[1]} r={6} />}
      <rect class="backing" x={6} y={size[1] - 35} width={scaleMetres / metresPerPixel + 12} height={29} rx={4} />
      <path class="scale" d={`M12 ${size[1] - 18}v6h${scaleMetres / metresPerPixel}v-6`} />
      <text x={12 + scaleMetres / metresPerPixel / 2} y={size[1] - 20}>
        {lengthText(scaleMetres)}
      </text>
    </>
  );
}
