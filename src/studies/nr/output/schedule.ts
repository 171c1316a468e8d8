// Who got what, slot by slot, in one sector.
import * as Plot from '@observablehq/plot';
import { labelled, MARGINS, wholeTicks } from '../../../output/figures/axes.js';
import type { Figure, Panel } from '../../../output/figures/figure.js';
import { rampColors } from '../../../output/figures/ramp.js';
import type { SystemResult } from '../results/result.js';

/** A slot's column, from `bottom` to `top`. */
interface Block {
  slot: number;
  bottom: number;
  top: number;
  layers: number;
}

/** Lines between more rows than this would hide the rows. */
const MOST_RULED_ROWS = 30;

/** What a scheduler hands out. */
const rowName = ({ nr }: SystemResult['scenario']): string =>
  nr.direction === 'downlink' ? 'Sub-band' : nr.channelPrbs === 1 ? 'Data PRB' : 'Group of data PRBs';

function blockPanel(title: string, yLabel: string, [slots, rows]: number[], blocks: Block[], rampLabel: string): Panel {
  const domain: [number, number] = [0, blocks.reduce((most, { layers }) => Math.max(most, layers), 1)];
  const { fill } = rampColors(domain);
  const edges = Array.from({ length: rows > MOST_RULED_ROWS ? 0 : rows - 1 }, (_, row) => row + 1.5);
  return {
    title,
    aspect: 0.95,
    ramp: { label: rampLabel, domain, isWhole: true },
    plot: ({ width, height }) => ({
      ...MARGINS,
      x: {
        ...labelled('Slot', 'x'),
        domain: [0.5, slots + 0.5],
        ticks: wholeTicks(1, slots, width / 40),
        tickFormat: 'd',
      },
      y: {
        ...labelled(yLabel, 'y', -12),
        domain: [0.5, rows + 0.5],
        ticks: wholeTicks(1, rows, height / 20),
        tickFormat: 'd',
      },
      color: { type: 'identity' },
      marks: [
        Plot.rect(blocks, {
          x1: ({ slot }: Block) => slot - 0.45,
          x2: ({ slot }: Block) => slot + 0.45,
          y1: 'bottom',
          y2: 'top',
          fill: ({ layers }: Block) => fill(layers),
          shapeRendering: 'crispEdges',
        }),
        Plot.ruleY(edges, { strokeOpacity: 0.35 }),
        Plot.frame({ strokeOpacity: 0.5 }),
      ],
    }),
  };
}

/** There is none where the sector sent nothing. */
export function scheduleFigures({ schedule: { sector, users }, scenario }: SystemResult): Figure[] {
  const cells = users
    .flatMap((subbands, slot) => subbands.map((owners, subband) => ({ slot: slot + 1, subband, owners })))
    .filter(({ owners }) => owners.length > 0);
  if (cells.length === 0) return [];
  const [subbands, lastUser] = [users[0].length, cells.reduce((most, { owners }) => Math.max(most, ...owners), 1)];
  const bySubband = cells.map(({ slot, subband, owners }) => ({
    slot,
    bottom: subband + 0.5,
    top: subband + 1.5,
    layers: owners.length,
  }));
  const byUser = cells.flatMap(({ slot, subband, owners }) =>
    [...new Set(owners)].map((user) => ({
      slot,
      bottom: user - 0.42 + (0.84 * subband) / subbands,
      top: user - 0.42 + (0.84 * (subband + 1)) / subbands,
      layers: owners.filter((owner) => owner === user).length,
    })),
  );
  return [
    {
      name: 'schedule',
      title: `The schedule of sector ${sector}`,
      caption:
        'The first counted slots of the first drop, in a sector with about the mean number of users. A user’s row holds the band from its lowest PRB up. White is unused, or in TDD a slot of the other direction.',
      panels: [
        blockPanel('The whole band', rowName(scenario), [users.length, subbands], bySubband, 'Layers of all users'),
        blockPanel('Each user’s PRBs', 'User', [users.length, lastUser], byUser, 'The user’s rank'),
      ],
    },
  ];
}
