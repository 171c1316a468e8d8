// A drop from above: its sites and users, who is served, which sectors sleep, and one sector's beams.
import { minIndex } from 'd3-array';
import { useMemo } from 'preact/hooks';
import { towards } from '../../output/figures/ground.js';
import { extent } from '../../output/figures/palette.js';
import { layoutOf } from '../../radio/geometry/area.js';
import { distanceBetween } from '../../radio/geometry/polygon.js';
import type { Point } from '../../radio/model/setup.js';
import type { toGround } from '../../scenario/network.js';
import { path, placeOf, polygons } from '../snapshot/ground-map.js';
import type { Frame } from './playback.js';
import { colorOf, type Scene } from './scene.js';

/** A lobe is drawn from this far under the sector's strongest. */
export const LOBE_DB = 20;
/** Of more sites, only the watched one has room for its name. */
const MOST_NAMED_SITES = 40;

interface Props {
  scene: Scene;
  ground: ReturnType<typeof toGround>;
  frame: Frame;
  watch(sector: number): void;
}

export function DropMap({ scene, ground, frame, watch }: Props) {
  const { cast, sector, members, marked, mark } = scene;
  const layout = useMemo(() => layoutOf(ground.network.sites, ground.area, ground.hall), [ground]);
  const corners = [...layout.area, ...layout.sites, ...cast.users];
  const [[left, right], [bottom, top]] = (['x', 'y'] as const).map((axis) => extent(corners.map((own) => own[axis])));
  const size = 1.1 * Math.max(right - left, top - bottom);
  const height = Math.min(size, top - bottom + 0.2 * size);
  const sectors = ground.sites.flatMap((site) => site.sectors.map((own) => ({ ...own, site })));
  const isServed = (user: number): boolean => frame.users[user].outcome === 'served';
  const peak = Math.max(...frame.lobes.flatMap(({ gains }) => gains));
  const reach = Math.min(0.3 * size, 0.9 * ground.spacingMetres());
  const lobe = (gains: number[]): Point[] =>
    gains.map((gain, step) =>
      towards(
        sectors[sector].site,
        (360 * step) / gains.length,
        reach * Math.max(0, 1 + (10 * Math.log10(gain / peak || 0)) / LOBE_DB),
      ),
    );
  const dot = (size / 110) * Math.min(1, Math.sqrt(200 / cast.users.length));
  const linesTo = (user: number): string =>
    cast.users[user].sites
      .slice(0, members.includes(user) ? undefined : 1)
      .map((site) => path([site, cast.users[user]]))
      .join('');
  // A finger cannot hit so small a dot.
  const markNearest = (event: MouseEvent, place = placeOf(event)): void =>
    mark(minIndex(cast.users, (user) => distanceBetween(user, place)));
  const named = ground.sites.length > MOST_NAMED_SITES ? [sectors[sector].site] : ground.sites;
  // A number is left out where it would cover another, but never that of the marked user.
  const numbered = members.filter((user) => user === marked);
  for (const user of members)
    if (numbered.every((other) => distanceBetween(cast.users[user], cast.users[other]) > size / 24))
      numbered.push(user);
  const wedgeClass = (index: number): string =>
    `wedge${cast.clusters[sector].includes(index) ? ' chosen' : ''}${frame.sleeps[index] ? ' asleep' : ''}`;
  return (
    <svg
      class="ground drop"
      role="img"
      aria-label="The drop’s users, and who is served in this slot"
      viewBox={`${(left + right - size) / 2} ${-(top + bottom + height) / 2} ${size} ${height}`}
      font-size={size / 36}
      onClick={markNearest}
    >
      <path class="cells" d={polygons(layout.parts ?? [layout.area])} />
      <path class="served" d={cast.users.map((_, user) => (isServed(user) ? linesTo(user) : '')).join('')} />
      {marked !== undefined && isServed(marked) && <path class="served marked" d={linesTo(marked)} />}
      {frame.lobes.map(({ user, gains }) => (
        <path class="lobe" style={{ color: colorOf(scene, user) }} d={polygons([lobe(gains)])} />
      ))}
      {sectors.map(({ site, boresightDeg, name }, index) => (
        <path
          class={wedgeClass(index)}
          d={polygons([[site, ...[-25, 25].map((side) => towards(site, boresightDeg + side, size / 36))]])}
          onClick={(event) => (event.stopPropagation(), watch(index))}
        >
          <title>{frame.sleeps[index] ? `${name}, in ${frame.sleeps[index]} sleep` : name}</title>
        </path>
      ))}
      {cast.users.map(({ x, y }, user) => (
        <circle
          class={isServed(user) ? 'user on' : 'user'}
          data-user={user}
          style={{ color: colorOf(scene, user) }}
          cx={x}
          cy={-y}
          r={members.includes(user) ? 1.7 * dot : dot}
        >
          <title>User {user}</title>
        </circle>
      ))}
      {marked !== undefined && (
        <circle class="marker" cx={cast.users[marked].x} cy={-cast.users[marked].y} r={3 * dot} />
      )}
      {named.map(({ x, y, name }) => (
        <text class="site-name" x={x} y={-y + size / 19}>
          {name}
        </text>
      ))}
      {numbered.map((user) => (
        <text x={cast.users[user].x} y={-cast.users[user].y - (user === marked ? 3.6 : 2.4) * dot}>
          {user}
        </text>
      ))}
    </svg>
  );
}
