import { counted, rounded, signed } from '../../math/numbers.js';
import type { Frame } from './playback.js';
import { colorOf, type Scene } from './scene.js';
import type { UserInSlot } from './watched-slots.js';

const HEADINGS = ['User', 'Last served', 'SINR (dB)', 'Rank', 'MCS', 'Queue', 'Mean rate (Mb/s)', 'Weight'];

function queueText({ queuedBits, packets, deadlineSlot }: UserInSlot, slot: number, slotMs: number): string {
  if (queuedBits === Infinity) return 'full buffer';
  if (packets === 0) return 'empty';
  const waiting = `${rounded(queuedBits / 1000, 3)} kb`;
  return deadlineSlot === Infinity
    ? `${waiting} of ${counted(packets, 'file')}`
    : `${waiting} of ${counted(packets, 'frame')}, due in ${((deadlineSlot - slot) * slotMs).toFixed(1)} ms`;
}

/** What the watched scheduler knew of each of its users in a slot, and the latest transmission of each. */
export function SlotTable({ scene, frame: { slot, users } }: { scene: Scene; frame: Frame }) {
  const { cast, members, marked, mark } = scene;
  return (
    <div class="scroll slot-users">
      <table class="sectors">
        <tr>
          {HEADINGS.map((heading) => (
            <th scope="col">{heading}</th>
          ))}
        </tr>
        {members.map((user) => {
          const { grant, meanRate, weight } = users[user];
          const cells = [
            grant && (grant.slot === slot ? 'now' : `slot ${grant.slot + 1}`),
            grant && Number.isFinite(grant.sinrDb) ? signed(grant.sinrDb.toFixed(1)) : undefined,
            grant?.rank,
            grant?.block?.mcs,
            queueText(users[user], slot, 1000 * cast.slotSeconds),
            (meanRate / 1e6).toFixed(2),
            weight?.toPrecision(2),
          ];
          return (
            <tr class={user === marked ? 'marked' : undefined}>
              <th scope="row">
                <button aria-label={`User ${user}`} aria-pressed={user === marked} onClick={() => mark(user)}>
                  <i style={{ background: colorOf(scene, user) }} /> {user}
                </button>
              </th>
              {cells.map((cell) => (
                <td>{cell ?? '–'}</td>
              ))}
            </tr>
          );
        })}
      </table>
    </div>
  );
}
