// A sector's choice of each sub-band's layers, with one rank for each user and one length of DM-RS for them all.
import { range, sum } from '../../../../radio/reference/link.js';
import { schedulerLimits, TIE_FACTOR } from '../../system-setup.js';
import {
  candidatesOf,
  dataShare,
  isAllowed,
  isForced,
  leader,
  sumRate,
  weightedRate,
  type Candidate,
} from './selection.js';
import type { DropState } from './state.js';

/** By user. In the first pass there are none. */
type Ranks = Map<number, number> | undefined;

const layersOf = (layers: Candidate[], user: number): Candidate[] => layers.filter((layer) => layer.user === user);

function singleUserLayers(state: DropState, candidates: Candidate[], subband: number, ranks: Ranks): Candidate[] {
  const hasFixedRank = state.system.feedback.kind === 'none';
  const options = candidates.flatMap((last) => {
    const own = layersOf(candidates, last.user);
    const layers = own.slice(0, last.layer + 1);
    const next = own.at(last.layer + 1);
    const isOffered = hasFixedRank ? !next && isAllowed(state, own[0], subband) : isAllowed(state, last, subband);
    if (!isOffered || (next && isForced(state, next, subband)) || (ranks && ranks.get(last.user) !== layers.length))
      return [];
    const value = sum(layers.map((layer) => weightedRate(state, layer, subband, 1 / layers.length)));
    return [{ layers, value: value * dataShare(state, layers.length), isForced: isForced(state, own[0], subband) }];
  });
  return leader(options, 0)?.layers ?? [];
}

/** Adds one layer at a time, or with `ranks` one user at a time, who is judged by its first layer. */
function greedyLayers(
  state: DropState,
  candidates: Candidate[],
  subband: number,
  mostLayers: number,
  ranks: Ranks,
): Candidate[] {
  let picked: Candidate[] = [];
  let total = 0;
  let kept = { layers: picked, value: 0 };
  for (;;) {
    const options = candidates.flatMap((first) => {
      if (layersOf(picked, first.user).length !== first.layer || (ranks && first.layer > 0)) return [];
      const added = ranks ? layersOf(candidates, first.user).slice(0, ranks.get(first.user)) : [first];
      if (picked.length + added.length > mostLayers || !isAllowed(state, added.at(-1)!, subband)) return [];
      return [{ added, isForced: isForced(state, first, subband), value: sumRate(state, [...picked, first], subband) }];
    });
    const best = leader(options, total);
    if (!best) return kept.layers;
    picked = [...picked, ...best.added];
    total = sumRate(state, picked, subband);
    if (best.isForced || total > kept.value) kept = { layers: picked, value: total };
  }
}

/** The most layers: those of one symbol of DM-RS, unless more are forced, or repay a second over the whole band. */
function mostLayersFor(state: DropState, chosen: Candidate[][]): number {
  const most = state.shape.layers;
  const { singleSymbolLayers } = schedulerLimits(state.system);
  const isAnyForced = chosen.some((layers, subband) =>
    layers.slice(singleSymbolLayers).some((layer) => isForced(state, layer, subband)),
  );
  if (state.system.precoder === 'single-user' || isAnyForced) return most;
  const valueWith = (count: number): number =>
    sum(chosen.map((layers, subband) => (layers.length > 0 ? sumRate(state, layers.slice(0, count), subband) : 0)));
  const repays =
    dataShare(state, singleSymbolLayers + 1) * valueWith(most) > TIE_FACTOR * valueWith(singleSymbolLayers);
  return repays ? most : Math.min(most, singleSymbolLayers);
}

/** By sub-band. */
export function chooseLayers(state: DropState, sector: number): Candidate[][] {
  const candidates = candidatesOf(state, sector);
  const choose = (mostLayers: number, ranks?: Ranks): Candidate[][] =>
    range(state.shape.subbands).map((subband) =>
      state.system.precoder === 'single-user'
        ? singleUserLayers(state, candidates, subband, ranks)
        : greedyLayers(state, candidates, subband, mostLayers, ranks),
    );
  const free = choose(state.shape.layers);
  const mostLayers = mostLayersFor(state, free);
  const chosen = free.map((layers) => layers.slice(0, mostLayers));
  const users = candidates
    .filter(({ layer }) => layer === 0)
    .map((first) => {
      const ranks = chosen.map((layers) => layersOf(layers, first.user).length);
      const used = ranks.filter((rank) => rank > 0);
      const forced = ranks.filter((rank, subband) => rank > 0 && isForced(state, first, subband));
      const rank = used.length === 0 ? 1 : Math.min(Math.round(sum(used) / used.length), ...forced);
      return { user: first.user, rank, differs: new Set(used).size > 1 };
    });
  return users.some(({ differs }) => differs)
    ? choose(mostLayers, new Map(users.map(({ user, rank }) => [user, rank])))
    : chosen;
}
