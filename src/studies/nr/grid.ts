// How a carrier's PRBs are cut up: into sub-bands for reports, points of the channel, groups that share a precoder, and resource
// block groups (RBGs), which are what a scheduler hands out.
import { range, sum } from 'd3-array';

export interface Grid {
  prbs: number;
  subbandPrbs: number[];
  /** On each sub-band. The points are equally spaced over the band, and a group is a run of them. */
  points: number;
  groups: number;
  /** Of each RBG: its PRBs for data, the first of them, and its sub-band. */
  rbgPrbs: number[];
  rbgFirstPrbs: number[];
  rbgSubbands: number[];
  pointsPerRbg: number;
  /** The points that have any PRBs, from the lowest up. One that carries no data has the RBG −1. */
  places: { subband: number; point: number; prbs: number; rbg: number }[];
}

/** Some PRBs in parts that are as equal as can be. */
export const splitPrbs = (prbs: number, parts: number): number[] =>
  range(parts).map((part) => Math.ceil((prbs - part) / parts));

/** The first point of each group, and then the number of points. */
export const groupStarts = (points: number, groups: number): number[] =>
  range(groups + 1).map((group) => Math.ceil((group * points) / groups));

function cutBand(prbs: number, subbands: number, channelPrbs: number, groupPrbs: number) {
  const subbandPrbs = splitPrbs(prbs, subbands);
  const points = Math.ceil(subbandPrbs[0] / channelPrbs);
  return { prbs, subbandPrbs, points, groups: Math.min(Math.ceil(subbandPrbs[0] / groupPrbs), points) };
}

/** An RBG is a sub-band, whose points count alike. */
export function downlinkGrid(prbs: number, subbands: number, channelPrbs: number, groupPrbs: number): Grid {
  const band = cutBand(prbs, subbands, channelPrbs, groupPrbs);
  const { subbandPrbs, points } = band;
  return {
    ...band,
    rbgPrbs: subbandPrbs,
    rbgFirstPrbs: subbandPrbs.map((_, subband) => sum(subbandPrbs.slice(0, subband))),
    rbgSubbands: range(subbands),
    pointsPerRbg: points,
    places: subbandPrbs.flatMap((width, subband) =>
      range(points).map((point) => ({ subband, point, prbs: width / points, rbg: subband })),
    ),
  };
}

/** An RBG is a point. `controlPrbs` are PUCCH's, half at each edge of the band. */
export function uplinkGrid(
  prbs: number,
  subbands: number,
  channelPrbs: number,
  groupPrbs: number,
  controlPrbs: number,
): Grid {
  const band = cutBand(prbs, subbands, channelPrbs, groupPrbs);
  const grid: Grid = { ...band, rbgPrbs: [], rbgFirstPrbs: [], rbgSubbands: [], pointsPerRbg: 1, places: [] };
  const dataStart = Math.floor(controlPrbs / 2);
  const dataEnd = dataStart + prbs - controlPrbs;
  let start = 0;
  band.subbandPrbs.forEach((subbandWidth, subband) => {
    splitPrbs(subbandWidth, Math.min(band.points, subbandWidth)).forEach((width, point) => {
      const first = Math.max(start, dataStart);
      const dataPrbs = Math.min(start + width, dataEnd) - first;
      start += width;
      if (dataPrbs <= 0) return void grid.places.push({ subband, point, prbs: width, rbg: -1 });
      grid.places.push({ subband, point, prbs: dataPrbs, rbg: grid.rbgPrbs.length });
      grid.rbgPrbs.push(dataPrbs);
      grid.rbgFirstPrbs.push(first);
      grid.rbgSubbands.push(subband);
    });
  });
  return grid;
}

/** Of the RBGs from `start` up to `end`. */
export const prbsOfRun = (
  { rbgFirstPrbs, rbgPrbs }: Grid,
  start: number,
  end: number,
): [first: number, count: number] => [
  rbgFirstPrbs[start],
  rbgFirstPrbs[end - 1] + rbgPrbs[end - 1] - rbgFirstPrbs[start],
];
