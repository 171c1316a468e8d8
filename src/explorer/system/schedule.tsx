import type { Frame } from './playback.js';
import { KEPT_FRAMES } from './player.js';
import { gapIn } from './reasons.js';
import { colorOf, type Scene } from './scene.js';

/** Slots run to the right and the band upwards. A cell is split among its layers, and an empty slot has its reason's mark. */
export function Schedule({ scene, frames }: { scene: Scene; frames: Frame[] }) {
  const { cast, sector, members, marked, mark } = scene;
  const [lead] = cast.clusters[sector];
  const subbands = frames[0].schedule[lead].length;
  const cells = members.map(() => '');
  frames.forEach(({ schedule }, column) =>
    schedule[lead].forEach((owners, subband) =>
      owners.forEach((user, layer) => {
        const height = 0.88 / owners.length;
        cells[members.indexOf(user)] +=
          `M${column + 0.06} ${subbands - subband - 0.94 + layer * height}h0.88v${height}h-0.88z`;
      }),
    ),
  );
  const gaps = frames.map((frame) => gapIn(frame, sector, members));
  const legend = new Map(gaps.flatMap((gap) => (gap ? [[gap.ofSlot, gap.mark]] : [])));
  return (
    <div class="schedule about">
      <span class="side">The band, in {subbands} parts →</span>
      <svg
        role="img"
        aria-label="The sector’s schedule"
        viewBox={`0 0 ${KEPT_FRAMES} ${subbands}`}
        preserveAspectRatio="none"
      >
        {members.map((user, member) => (
          <path
            class={marked === undefined || marked === user ? undefined : 'unmarked'}
            data-user={user}
            d={cells[member]}
            fill={colorOf(scene, user)}
            onClick={() => mark(user)}
          />
        ))}
      </svg>
      <div class="under gaps" style={{ gridTemplateColumns: `repeat(${KEPT_FRAMES}, minmax(0, 1fr))` }}>
        {gaps.map((gap) => (
          <span title={gap?.ofSlot}>{gap?.mark}</span>
        ))}
      </div>
      <span class="under">
        Slots {frames[0].slot + 1} to {frames.at(-1)!.slot + 1} →
      </span>
      <div class="under reasons">
        {[...legend].map(([reason, sign]) => (
          <p>
            <b>{sign}</b> Empty: {reason}.
          </p>
        ))}
      </div>
    </div>
  );
}
