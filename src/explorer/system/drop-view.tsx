// One drop playing slot by slot: its users, who is served, one sector's beams, and that sector's schedule.
import { useEffect, useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { towards } from '../../output/figures/ground.js';
import { extent } from '../../output/figures/palette.js';
import { layoutOf } from '../../radio/geometry/area.js';
import type { Point } from '../../radio/model/setup.js';
import { toGround } from '../../scenario/network.js';
import type { ResolvedSystemScenario } from '../../scenario/schema.js';
import { path, polygons } from '../snapshot/ground-map.js';
import { useKept } from '../state/use-kept.js';
import type { Cast, Frame } from './playback.js';
import { KEPT_FRAMES, Player } from './player.js';

const SLOT_MILLISECONDS = 250;
/** A lobe is drawn from this far under the sector's strongest. */
const LOBE_DB = 20;

/** Neighbouring numbers are far apart in hue, however many there are. */
const colorOf = (number: number): string => `oklch(0.66 0.16 ${(250 + 137.5 * number) % 360})`;

let player: Player | undefined;

function usePlayer(scenario: ResolvedSystemScenario): [Player, restart: () => void] {
  const [, redraw] = useState({});
  const open = (): void => (player?.close(), void (player = new Player(scenario)));
  useMemo(() => JSON.stringify(player?.scenario) !== JSON.stringify(scenario) && open(), [scenario]);
  const own = player!;
  useLayoutEffect(() => void (own.onChange = () => redraw({})), [own]);
  return [own, () => (open(), redraw({}))];
}

interface Scene {
  cast: Cast;
  sector: number;
  /** The sector's own users, in the order of their numbers. */
  members: number[];
}

function Ground({
  ground,
  cast,
  frame,
  sector,
  members,
  choose,
}: Scene & { ground: ReturnType<typeof toGround>; frame: Frame; choose(sector: number): void }) {
  const layout = useMemo(() => layoutOf(ground.network.sites, ground.area, ground.hall), [ground]);
  const corners = [...layout.area, ...layout.sites, ...cast.users];
  const [[left, right], [bottom, top]] = (['x', 'y'] as const).map((axis) => extent(corners.map((own) => own[axis])));
  const size = 1.04 * Math.max(right - left, top - bottom);
  const height = Math.min(size, top - bottom + 0.2 * size);
  const sectors = layout.sites.flatMap((site) => site.sectors.map(({ boresightDeg }) => ({ site, boresightDeg })));
  const served = new Set(frame.schedule.flat(2));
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
  return (
    <svg
      class="ground drop"
      role="img"
      aria-label="The drop’s users, and who is served in this slot"
      viewBox={`${(left + right - size) / 2} ${-(top + bottom + height) / 2} ${size} ${height}`}
    >
      <path class="cells" d={polygons(layout.parts ?? [layout.area])} />
      <path class="served" d={[...served].map((user) => path([cast.users[user].site, cast.users[user]])).join('')} />
      {frame.lobes.map(
        ({ user, gains }) =>
          members.includes(user) && (
            <path class="lobe" style={{ color: colorOf(members.indexOf(user)) }} d={polygons([lobe(gains)])} />
          ),
      )}
      {cast.users.map(({ x, y, sector: own }, user) => (
        <circle
          class={served.has(user) ? 'user on' : 'user'}
          style={own === sector ? { color: colorOf(members.indexOf(user)) } : undefined}
          cx={x}
          cy={-y}
          r={own === sector ? 1.7 * dot : dot}
          onClick={() => choose(own)}
        />
      ))}
      {sectors.map(({ site, boresightDeg }, index) => (
        <path
          class={index === sector ? 'wedge chosen' : 'wedge'}
          d={polygons([[site, ...[-25, 25].map((side) => towards(site, boresightDeg + side, size / 36))]])}
          onClick={() => choose(index)}
        />
      ))}
    </svg>
  );
}

/** Slots run to the right and the band upwards. A cell is split among its layers. */
function Schedule({ frames, sector, members }: Scene & { frames: Frame[] }) {
  const subbands = frames[0].schedule[sector].length;
  const cells = members.map(() => '');
  frames.forEach(({ schedule }, column) =>
    schedule[sector].forEach((owners, subband) =>
      owners.forEach((user, layer) => {
        const height = 0.88 / owners.length;
        cells[members.indexOf(user)] +=
          `M${column + 0.06} ${subbands - subband - 0.94 + layer * height}h0.88v${height}h-0.88z`;
      }),
    ),
  );
  return (
    <div class="schedule about">
      <span class="side">The band, in {subbands} parts →</span>
      <svg
        role="img"
        aria-label="The sector’s schedule"
        viewBox={`0 0 ${KEPT_FRAMES} ${subbands}`}
        preserveAspectRatio="none"
      >
        {cells.map((d, member) => (
          <path d={d} fill={colorOf(member)} />
        ))}
      </svg>
      <span class="under">
        Slots {frames[0].slot + 1} to {frames.at(-1)!.slot + 1} →
      </span>
    </div>
  );
}

export function DropView({ scenario, isStale }: { scenario: ResolvedSystemScenario; isStale: boolean }) {
  const [own, restart] = usePlayer(scenario);
  const [isOn, setOn] = useKept('playing', !matchMedia('(prefers-reduced-motion: reduce)').matches);
  const { cast, frames, sector, error, isOver } = own;
  const frame = frames.at(-1);
  const isPlaying = isOn && !isOver && !isStale && !error;
  useEffect(() => {
    const timer = isPlaying
      ? setInterval(() => own.frames.length > 0 && !own.isBusy && !document.hidden && own.advance(1), SLOT_MILLISECONDS)
      : undefined;
    return () => clearInterval(timer);
  }, [own, isPlaying]);
  const ground = useMemo(() => toGround(scenario), [own]);
  const names = ground.sites.flatMap(({ sectors }) => sectors.map(({ name }) => name));
  const members = cast?.users.flatMap((user, index) => (user.sector === sector ? [index] : [])) ?? [];
  const choose = (index: number): void => void own.advance(0, index);
  return (
    <section class={isStale ? 'card stale' : 'card'}>
      <div class="heading">
        <h2>One drop, slot by slot</h2>
        <div class="actions">
          <select
            aria-label="Sector to watch"
            disabled={!frame}
            value={sector}
            onChange={({ currentTarget }) => choose(Number(currentTarget.value))}
          >
            {names.map((name, index) => (
              <option value={index}>{name}</option>
            ))}
          </select>
          <button disabled={!frame} onClick={isOver ? () => (restart(), setOn(true)) : () => setOn(!isOn)}>
            {isOver ? 'Play again' : isOn ? 'Pause' : 'Play'}
          </button>
          <button disabled={!frame || isOver} onClick={() => (setOn(false), own.advance(1))}>
            Next slot
          </button>
        </div>
      </div>
      <p class={error ? 'fault' : 'about'} data-slot={frame?.slot}>
        {error?.message ??
          (cast && frame
            ? `Slot ${frame.slot + 1} of ${cast.warmUpSlots + cast.slots}${frame.slot < cast.warmUpSlots ? ', in the warm-up' : ''}. ${names[sector]} serves ${new Set(frame.schedule[sector].flat()).size} of its ${members.length} users.`
            : 'Placing the users…')}
      </p>
      {cast && frame && (
        <div class="maps">
          <Ground {...{ ground, cast, frame, sector, members, choose }} />
          <Schedule {...{ cast, frames, sector, members }} />
        </div>
      )}
      <p class="about">
        This is the run’s first drop. A line joins each user who is served in this slot to its site. Each of the chosen
        sector’s users has a colour, and a cell of the schedule is split among its layers.
        {scenario.nr.direction === 'downlink' &&
          ` A lobe is the power that the precoders send for one user, at that user’s elevation, over ${LOBE_DB} dB.`}
      </p>
    </section>
  );
}
