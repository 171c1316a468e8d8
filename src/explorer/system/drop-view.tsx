// One drop playing slot by slot, and what happens in it to one sector's users.
import { useEffect, useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { counted } from '../../math/numbers.js';
import { toGround } from '../../scenario/network.js';
import type { ResolvedSystemScenario } from '../../scenario/schema.js';
import { useKept } from '../state/use-kept.js';
import { DropMap, LOBE_DB } from './drop-map.js';
import type { Frame } from './playback.js';
import { Player } from './player.js';
import { gapIn, reasonFor } from './reasons.js';
import type { Scene } from './scene.js';
import { Schedule } from './schedule.js';
import { SlotTable } from './slot-table.js';

const SLOT_MILLISECONDS = 250;

let player: Player | undefined;

function usePlayer(scenario: ResolvedSystemScenario): [Player, restart: () => void] {
  const [, redraw] = useState({});
  const open = (): void => (player?.close(), void (player = new Player(scenario)));
  useMemo(() => JSON.stringify(player?.scenario) !== JSON.stringify(scenario) && open(), [scenario]);
  const own = player!;
  useLayoutEffect(() => void (own.onChange = () => redraw({})), [own]);
  return [own, () => (open(), redraw({}))];
}

function slotText({ cast, sector, members }: Scene, frame: Frame, name: string): string {
  const when = `Slot ${frame.slot + 1} of ${cast.warmUpSlots + cast.slots}${frame.slot < cast.warmUpSlots ? ', in the warm-up' : ''}.`;
  const partners = cast.clusters[sector].length - 1;
  const who = partners > 0 ? `${name}, with ${counted(partners, 'more sector')} in its cluster,` : name;
  const gap = gapIn(frame, sector, members);
  const served = members.filter((user) => frame.users[user].outcome === 'served');
  return `${when} ${who} serves ${gap ? `no one, because ${gap.ofSlot}` : `${served.length} of ${counted(members.length, 'user')}`}.`;
}

export function DropView({ scenario, isStale }: { scenario: ResolvedSystemScenario; isStale: boolean }) {
  const [own, restart] = usePlayer(scenario);
  const [isOn, setOn] = useKept('playing', !matchMedia('(prefers-reduced-motion: reduce)').matches);
  const { cast, frames, sector, error, isOver } = own;
  const frame = frames.at(-1);
  const isPlaying = isOn && !isOver && !isStale && !error;
  useEffect(() => {
    const timer = isPlaying
      ? setInterval(
          () => own.frames.length > 0 && !own.isBusy && !document.hidden && own.advance('one'),
          SLOT_MILLISECONDS,
        )
      : undefined;
    return () => clearInterval(timer);
  }, [own, isPlaying]);
  const ground = useMemo(() => toGround(scenario), [own]);
  const names = ground.sites.flatMap(({ sectors }) => sectors.map(({ name }) => name));
  const members = cast?.users.flatMap((user, index) => (cast.clusters[sector].includes(user.sector) ? [index] : []));
  const watch = (index: number): void => void own.advance('none', index);
  const step = (how: 'one' | 'untilSent') => () => (setOn(false), own.advance(how));
  const scene: Scene | undefined = cast &&
    members && {
      ...{ cast, sector, members, marked: members.find((user) => user === own.marked) },
      // The drop pauses, so that the user's figures can be read.
      mark(user) {
        own.marked = own.marked === user ? undefined : user;
        setOn(false);
        watch(members.includes(user) ? sector : cast.users[user].sector);
      },
    };
  return (
    <section class={isStale ? 'card stale' : 'card'}>
      <div class="heading">
        <h2>One drop, slot by slot</h2>
        <div class="actions">
          <select
            aria-label="Sector to watch"
            disabled={!frame}
            value={sector}
            onChange={({ currentTarget }) => watch(Number(currentTarget.value))}
          >
            {names.map((name, index) => (
              <option value={index}>{name}</option>
            ))}
          </select>
          <button
            disabled={!frame && !error}
            onClick={isOver || error ? () => (restart(), setOn(true)) : () => setOn(!isOn)}
          >
            {isOver || error ? 'Play again' : isOn ? 'Pause' : 'Play'}
          </button>
          <button disabled={!frame || isOver} onClick={step('one')}>
            Next slot
          </button>
          {scenario.nr.traffic !== 'full-buffer' && (
            <button disabled={!frame || isOver} onClick={step('untilSent')}>
              Skip empty slots
            </button>
          )}
        </div>
      </div>
      <p class={error ? 'fault' : 'about'} data-slot={frame?.slot}>
        {error?.message ?? (scene && frame ? slotText(scene, frame, names[sector]) : 'Placing the users…')}
      </p>
      {scene && frame && (
        <>
          <div class="maps">
            <DropMap {...{ scene, ground, frame, watch }} />
            <Schedule {...{ scene, frames }} />
          </div>
          <p class="verdict">
            {scene.marked === undefined
              ? 'Choose a user on the map, in the schedule or in the table, to see why it is served or not.'
              : reasonFor(scene.marked, frame.users[scene.marked])}
          </p>
          <SlotTable {...{ scene, frame }} />
        </>
      )}
      <p class="about">
        This is the run’s first drop, with its users numbered as in users.csv. A line joins each user who is served to
        its site
        {scenario.nr.cooperation?.mode === 'joint' && ', and in the watched cluster to all of the cluster’s sites'}.
        {scenario.nr.energy && ' A sector that sleeps is faint.'}
        {scenario.nr.direction === 'downlink' &&
          ` A lobe is the power that the watched sector sends for one user, at that user’s elevation, over ${LOBE_DB} dB.`}{' '}
        A cell of the schedule is split among its layers. SINR, rank and MCS are of a user’s last transmission. The
        scheduler maximises the sum of rates times weights, and a low mean rate gives a high weight.
      </p>
    </section>
  );
}
