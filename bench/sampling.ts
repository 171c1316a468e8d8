// The work to a ±1 % ergodic answer, by each way of sampling.
import { simulate } from '../src/index.node.js';
import type { Figure } from './figure.js';
import { NONE } from './workload.js';

const THESIS_SNAPSHOTS = 1.8e6;
const SEEDS = 12;

/** Raises the positions until the root-mean-square interval over several seeds is within ±1 %. */
async function toOnePercent(method: 'stratified' | 'random', draws: number) {
  for (let positions = 20; ;) {
    let [squares, seconds] = [0, 0];
    const seeds = positions * draws > 100_000 ? 3 : SEEDS;
    for (let seed = 1; seed <= seeds; seed++) {
      const { capacity, timing } = await simulate(
        { ...NONE, sampling: { method, draws, positions, seed } },
        { threads: 1 },
      );
      const { mean, halfWidth } = capacity.none!.ergodic;
      squares += (halfWidth / mean / 0.01) ** 2 / seeds;
      seconds += timing.seconds / seeds;
    }
    if (squares <= 1) return { snapshots: positions * draws, seconds };
    positions = 10 * Math.ceil((positions * Math.min(Math.max(Math.sqrt(squares), 1.1), 4)) / 10);
  }
}

export async function measure(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [method, draws] of [
    ['stratified', 1],
    ['stratified', 10],
    ['stratified', 360],
    ['random', 1],
    ['random', 10],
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
