// Each step of a policy as one batch for all of a slot's users. python/src/mimocell/_steps.py is the other side.
import { range } from 'd3-array';
import type { Drop } from '../../studies/nr/drop.js';
import type { View } from '../../studies/nr/phy/phy.js';
import { newBlocks, takeMcs } from '../../studies/nr/policy/adapt.js';
import type { Grant, PolicyStep, Tensor } from '../../studies/nr/policy/contract.js';
import { Decision } from '../../studies/nr/policy/decide.js';
import { reportingUsers, reportTensor, takeReport } from '../../studies/nr/policy/report.js';
import { matrixShape } from '../../studies/nr/policy/tensors.js';
import { builtInWeights, takeWeights } from '../../studies/nr/policy/weigh.js';
import { openTurn, turnOf } from '../../studies/nr/slot.js';
import type { Sector } from '../../studies/nr/topology.js';
import { tensorIn, type Packer, type PlacedArray } from './arrays.js';

export interface Batch {
  /** The users that it is about. */
  ids: number[];
  /** What its first frame holds beside their state. */
  given?: object;
  /** What Python may ask for before it answers. */
  details: Record<string, (packer: Packer) => unknown>;
  /** From Python's answer: for each sector, the functions that act on it. */
  answers(answer: never, body: Uint8Array): (readonly [Sector, () => void])[];
}

export const complexTypeOf = ({ reporter }: Drop) => (reporter.isSingle ? 'complex64' : 'complex128');

/** Python puts the zeros of the downlink's rows past `nr.maxRank` back itself, which halves what has to be sent. */
export function packTensors(drop: Drop, packer: Packer, tensors: Tensor[], areModes: boolean): PlacedArray {
  const [rx, tx] = matrixShape(drop);
  const rows = areModes && drop.system.direction === 'downlink' ? drop.system.feedback.maxRank : rx;
  const bands = tensors[0]?.shape[0] ?? drop.shape.subbands;
  const pieces = tensors.flatMap(({ data }) =>
    rows === rx ? [data] : range(bands).map((band) => data.subarray(2 * band * rx * tx, 2 * (band * rx + rows) * tx)),
  );
  return packer.add(complexTypeOf(drop), [tensors.length, bands, rows, tx], pieces);
}

const overSectors = <Item>({ topology }: Drop, itemsOf: (sector: Sector) => Item[] | Item | undefined): Item[] =>
  range(topology.sectorCount).flatMap((sector) => itemsOf(sector) ?? []);

const usersOf = (drop: Drop, turns: { sector: Sector }[]): number[] =>
  turns.flatMap(({ sector }) => [...drop.topology.usersOfSector(sector)]);

type PlacedGrant = Omit<Grant, 'precoder'> & { precoder: PlacedArray };

export const BATCHES: Record<PolicyStep, (drop: Drop, slot: number) => Batch> = {
  report(drop, slot) {
    const ids = overSectors(drop, (sector) => reportingUsers(drop, sector, slot));
    const viewed = (view: View) => (packer: Packer) =>
      packTensors(
        drop,
        packer,
        ids.map((id) => reportTensor(drop, id, slot, view)),
        view !== 'trueChannel',
      );
    return {
      ids,
      given: { bits: ids.map((id) => drop.reports.bits[id]) },
      details: { channel: viewed('trueChannel'), modes: viewed('exactModes'), builtIn: viewed('modes') },
      answers: (reports: { modes: PlacedArray; bits: unknown }[], body) =>
        reports.map(({ modes, bits }, place) => [
          drop.topology.servingSector(ids[place]),
          () => takeReport(drop, ids[place], slot, { modes: tensorIn(body, modes), bits }),
        ]),
    };
  },
  weigh(drop, slot) {
    const turns = overSectors(drop, (sector) => turnOf(drop, sector, slot));
    return {
      ids: usersOf(drop, turns),
      details: { builtIn: () => turns.flatMap(builtInWeights) },
      answers: (weights: unknown[]) =>
        turns.map((turn) => {
          const own = weights.splice(0, drop.topology.usersOfSector(turn.sector).length);
          return [turn.sector, () => takeWeights(turn, own)];
        }),
    };
  },
  decide(drop, slot) {
    const turns = overSectors(drop, (sector) => openTurn(drop, sector, slot));
    const decisions = turns.map((turn) => new Decision(turn));
    const placed = (packer: Packer, { precoder: { shape, data }, ...grant }: Grant): PlacedGrant => ({
      ...grant,
      precoder: packer.add('complex128', shape, [data]),
    });
    return {
      ids: usersOf(drop, turns),
      given: { ready: turns.flatMap(({ ready }) => ready) },
      details: {
        schedule: () => decisions.map((decision) => decision.schedule()),
        builtIn: (packer) => decisions.map((decision) => decision.builtIn().map((grant) => placed(packer, grant))),
      },
      answers: (bySector: PlacedGrant[][], body) =>
        decisions.map((decision, place) => [
          decision.turn.sector,
          () => decision.take(bySector[place].map((grant) => ({ ...grant, precoder: tensorIn(body, grant.precoder) }))),
        ]),
    };
  },
  adapt(drop, slot) {
    const blocks = overSectors(drop, (sector) => turnOf(drop, sector, slot)).flatMap(newBlocks);
    return {
      ids: blocks.map(({ user }) => user),
      given: { sinrsDb: blocks.map((block) => block.expectedSinrDb), builtIn: blocks.map((block) => block.builtInMcs) },
      details: {},
      answers: (indices: unknown[]) =>
        blocks.map(({ user }, place) => [
          drop.topology.servingSector(user),
          () => takeMcs(drop, user, slot, indices[place]),
        ]),
    };
  },
};
