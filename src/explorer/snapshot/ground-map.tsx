import { towards, withinSquare } from '../../output/figures/ground.js';
import { extent } from '../../output/figures/palette.js';
import type { Point } from '../../radio/model/setup.js';
import type { Result } from '../../studies/capacity/result.js';
import type { Shown } from './use-snapshot.js';

interface Props {
  label: string;
  result: Pick<Result, 'layout' | 'map'>;
  /** A colour for each square of the map. */
  fills: string[];
  /** What must be in view. */
  frame: Point[];
  mobile: Point;
  snapshot?: Shown;
  move(to: Point): void;
}

const ARROWS: Record<string, number> = { ArrowRight: 0, ArrowUp: 90, ArrowLeft: 180, ArrowDown: 270 };

/** The page's y points down. */
export const path = (points: Point[]): string => `M${points.map(({ x, y }) => `${x} ${-y}`).join('L')}`;

export const polygons = (outlines: Point[][]): string =>
  outlines.flatMap((outline) => (outline.length > 0 ? [`${path(outline)}Z`] : [])).join('');

/** Of a click on a map. */
export function placeOf(event: MouseEvent): Point {
  const matrix = (event.currentTarget as SVGSVGElement).getScreenCTM()!.inverse();
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(matrix);
  return { x, y: -y };
}

interface RaysProps {
  snapshot: Shown;
  size: number;
  /** Whether sectors have a direction over the ground. Otherwise the serving one is a disc. */
  hasBoresights: boolean;
}

function Rays({ snapshot: { setup, serving, links, position }, size, hasBoresights }: RaysProps) {
  const sectors = setup.network.sites.flatMap((site, index) =>
    site.sectors.map((sector) => ({ ...sector, site, index })),
  );
  const { site: own, index, boresightDeg } = sectors[serving];
  const distance = ({ x, y }: Point): number => Math.hypot(x - position.x, y - position.y);
  const copies = setup.network.wrapShifts.map(({ x, y }) => ({ x: own.x + x, y: own.y + y }));
  const site = copies.reduce<Point>((best, copy) => (distance(copy) < distance(best) ? copy : best), own);
  const { rays } = links[index];
  const strongest = Math.max(...rays.map(({ power }) => power));
  const fan = (from: Point, side: 'departureAzimuthDeg' | 'arrivalAzimuthDeg', reach: number): string =>
    rays.map((ray) => path([from, towards(from, ray[side], reach * size * Math.sqrt(ray.power / strongest))])).join('');
  const wedge = [-60, -40, -20, 0, 20, 40, 60].map((offset) => towards(site, boresightDeg + offset, 0.05 * size));
  return (
    <>
      <path class="direct-path" d={path([site, position])} />
      {hasBoresights ? (
        <path class="serving" d={`${path([site, ...wedge])}Z`} />
      ) : (
        <circle class="serving" cx={site.x} cy={-site.y} r={0.025 * size} />
      )}
      <path class="rays" d={fan(site, 'departureAzimuthDeg', 0.2)} />
      <path class="rays arrivals" d={fan(position, 'arrivalAzimuthDeg', 0.12)} />
    </>
  );
}

/** The network from above. A click or an arrow key moves the mobile. */
export function GroundMap({ label, result: { layout, map }, fills, frame, mobile, snapshot, move }: Props) {
  const [[left, right], [bottom, top]] = [extent(frame.map(({ x }) => x)), extent(frame.map(({ y }) => y))];
  const size = 1.08 * Math.max(right - left, top - bottom);
  // A hall's plan is as flat as the hall, with room for the rays that leave it.
  const height = layout.hall ? Math.min(size, top - bottom + 0.25 * size) : size;
  const facing = layout.hall?.facing ?? 'boresight';
  function step(event: KeyboardEvent): void {
    if (!(event.key in ARROWS)) return;
    event.preventDefault();
    move(towards(mobile, ARROWS[event.key], size / 30));
  }
  const areaWidth = Math.max(...layout.area.map(({ x }) => x)) - Math.min(...layout.area.map(({ x }) => x));
  const parts = layout.parts ?? [layout.area];
  const boresights = layout.sites.flatMap((site) =>
    site.sectors.map(({ boresightDeg }) => path([site, towards(site, boresightDeg, 0.022 * size)])),
  );
  return (
    <svg
      class="ground"
      role="application"
      aria-label={`${label}. Arrow keys move the mobile.`}
      tabindex={0}
      viewBox={`${(left + right - size) / 2} ${-(top + bottom + height) / 2} ${size} ${height}`}
      onClick={(event) => move(placeOf(event))}
      onKeyDown={step}
    >
      {fills.map((fill, square) => {
        const outlines = parts.map((part) => withinSquare(part, { x: map.x[square], y: map.y[square] }, map.step));
        return <path d={polygons(outlines)} fill={fill} stroke={fill} />;
      })}
      <path class="cells" d={polygons([...parts, ...layout.sites.map(({ cell }) => cell)])} />
      {layout.hall && <path class="walls" d={polygons([layout.hall.walls])} />}
      {snapshot && (
        <Rays snapshot={snapshot} size={Math.min(size, 1.4 * areaWidth)} hasBoresights={facing === 'boresight'} />
      )}
      {facing === 'boresight' && <path class="sites" d={boresights.join('')} />}
      {facing === 'floor' &&
        layout.sites.map(({ x, y }) => <circle class="sites ring" cx={x} cy={-y} r={0.012 * size} />)}
      {layout.sites.map(({ x, y }) => (
        <circle class="sites" cx={x} cy={-y} r={0.003 * size} />
      ))}
      <circle class="mobile" cx={mobile.x} cy={-mobile.y} r={0.014 * size} />
    </svg>
  );
}
