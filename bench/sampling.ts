// The work to a ±1 % ergodic answer, by each way of sampling.
import { simulate } from '../src/index.node.js';
import type { Figure } from './figure.js';
import { NONE } from './workload.js';

const THESIS_SNAPSHOTS = 1.8e6;
const PILOT_POSITIONS = 100;
/** Snapshots to spend on one size, over all its seeds. */
const EFFORT = 100_000;

type Sampling = { method: 'stratified' | 'random'; draws: number; positions: number };

/** From several seeds' root-mean-square interval, the positions that would make it ±1 % if it fell as 1 / √positions. */
async function extrapolate(sampling: Sampling) {
  const seeds = Math.min(Math.max(Math.round(EFFORT / (sampling.positions * sampling.draws)), 2), 12);
  let [squares, seconds] = [0, 0];
  for (let seed = 1; seed <= seeds; seed++) {
    const { capacity, timing } = await simulate({ ...NONE, sampling: { ...sampling, seed } }, { threads: 1 });
    const { mean, halfWidth } = capacity.none!.ergodic;
    squares += (halfWidth / mean / 0.01) ** 2 / seeds;
    seconds += timing.seconds / seeds;
  }
  return { positions: 10 * Math.ceil((sampling.positions * squares) / 10), seconds: seconds * squares };
}

/** A pilot gives the size roughly, and runs of that size correct it. */
async function toOnePercent(method: Sampling['method'], draws: number) {
  const pilot = await extrapolate({ method, draws, positions: Math.max(PILOT_POSITIONS, Math.ceil(2000 / draws)) });
  const { positions, seconds } = await extrapolate({ method, draws, positions: pilot.positions });
  return { snapshots: positions * draws, seconds };
}

export async function measure(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [method, draws] of [
    ['stratified', 1],
    ['stratified', 10],
    ['stratified', 360],
    ['random', 1],
  ] as const) {
    const [{ snapshots, seconds }, name] = [
      await toOnePercent(method, draws),
      `±1 %, ${method}, ${draws} ${draws > 1 ? 'draws' : 'draw'}`,
    ];
    figures.push(
      { name: `${name}: time`, value: seconds, unit: 's' },
      {
        name,
        value: THESIS_SNAPSHOTS / snapshots,
        unit: "× fewer snapshots than the thesis's",
        atLeast: method === 'stratified' && draws < 360 ? 50 : undefined,
      },
    );
  }
  return figures;
}
