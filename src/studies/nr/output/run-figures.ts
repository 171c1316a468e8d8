// The figures of one system-level run.
import { sum } from 'd3-array';
import { barPanel } from '../../../output/figures/bars.js';
import { cdfPanel } from '../../../output/figures/curves.js';
import type { Figure } from '../../../output/figures/figure.js';
import { layoutPanel } from '../../../output/figures/maps.js';
import { seriesStyle } from '../../../output/figures/palette.js';
import type { SystemDistributions, SystemResult } from '../results/result.js';
import { userRateName } from './metrics.js';
import { scheduleFigures } from './schedule.js';

/** A quantity that none of the results has is left out, as the users' rates are in an overloaded network. */
export function systemDistributionFigure(shown: { label?: string; result: SystemResult }[], title: string): Figure {
  const quantities: [string, (all: SystemDistributions, result: SystemResult) => number[]][] = [
    [
      `${userRateName(shown.map(({ result }) => result))} (Mb/s)`,
      ({ userMbps }, { system }) => (system.traffic?.files === 0 ? [] : userMbps),
    ],
    ['Delay of a delivered packet (ms)', ({ packetDelayMs = [] }) => packetDelayMs],
    ['SINR of a layer (dB)', ({ sinrDb }, { system }) => (system.resourceUse.mean > 0 ? sinrDb : [])],
    ['Downlink geometry (dB)', ({ geometryDb }) => geometryDb],
    ['Coupling loss (dB)', ({ couplingLossDb }) => couplingLossDb],
  ];
  const panels = quantities.flatMap(([quantity, pick]) => {
    const series = shown
      .map(({ label, result }, index) => ({
        label,
        style: seriesStyle(index),
        probabilities: result.distributions.probabilities,
        quantiles: pick(result.distributions, result),
      }))
      .filter(({ quantiles }) => quantiles.length > 0);
    return series.length > 0 ? [cdfPanel({ label: quantity, series })] : [];
  });
  return {
    name: 'distributions',
    title,
    caption:
      'All drops pooled. A layer’s SINR is after the receiver, over the PRBs that were sent. Geometry is a user’s SINR from one port, without fast fading, when every sector sends. An overloaded network has no user rates.',
    panels,
  };
}

function usageFigures({ usage: { mcs, ranks, layers } }: SystemResult): Figure[] {
  const panels = [
    { xLabel: 'MCS', yLabel: 'Share of first attempts (%)', first: 0, shares: mcs },
    { xLabel: 'A user’s rank', yLabel: 'Share of users’ PRBs (%)', first: 1, shares: ranks },
    { xLabel: 'Layers on a sub-band', yLabel: 'Share of used PRBs (%)', first: 1, shares: layers },
  ]
    .filter(({ shares }) => sum(shares) > 0)
    .map(({ shares, ...axes }) => barPanel({ ...axes, values: shares.map((share) => 100 * share) }));
  const title = `The use of ${mcs.length > 0 ? 'MCSs, ' : ''}ranks and layers`;
  return panels.length > 0 ? [{ name: 'usage', title, caption: 'Over all sectors and counted slots.', panels }] : [];
}

function sectorFigure({ system: { sectors }, drops }: SystemResult): Figure {
  const panels = Object.entries({
    'Throughput (Mb/s)': sectors.map(({ mbps }) => mbps.mean),
    Users: sectors.map(({ users }) => users),
    'Resource use (%)': sectors.map(({ resourceUse }) => 100 * resourceUse.mean),
  }).map(([yLabel, values]) =>
    barPanel({ xLabel: 'Sector, by its row in sectors.csv from 0', yLabel, first: 0, aspect: 0.32, values }),
  );
  return {
    name: 'sectors',
    title: 'Each sector’s throughput, users and resource use',
    caption: `${drops === 1 ? 'In one drop' : `Means over ${drops} drops`}. sectors.csv has each sector’s name and intervals.`,
    columns: 1,
    panels,
  };
}

export function systemLayoutFigure({ layout, system: { sectors } }: SystemResult): Figure {
  const users = sum(sectors, (sector) => sector.users);
  return {
    name: 'layout',
    title: 'The network, and the share of users that each sector serves',
    caption: 'Users are spread over the shaded area. Shares under 0.5 % are left out.',
    panels: [layoutPanel({ layout, servingShares: sectors.map((sector) => sector.users / users) })],
  };
}

export const systemRunFigures = (result: SystemResult): Figure[] => [
  systemDistributionFigure([{ result }], 'Distributions'),
  ...usageFigures(result),
  sectorFigure(result),
  ...scheduleFigures(result),
  systemLayoutFigure(result),
];
