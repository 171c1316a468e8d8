// The kernel's exports. src/kernel/binary.ts has their types, and src/kernel/layout.ts the blocks that they take.
import { Interface, Job, Result, Stage } from '../src/kernel/layout';
import { placeGivenLink, rateGivenLink } from './given-link';
import { writeDetail } from './inspect';
import { isDouble, lanes, operations } from './math/lanes';
import { setWhole, top, whole } from './memory';
import { compute, scratchFor } from './pipeline';
import { forgetFrom } from './stages';

export function interfaceVersion(): i32 {
  return Interface.Version;
}

/** Where the kernel's constants end. */
export function heapBase(): i32 {
  return <i32>__heap_base;
}

export function operationCount(): f64 {
  return operations;
}

let redone = 0;

/** How many snapshots have been computed again in double precision. */
export function redoneCount(): i32 {
  return redone;
}


@inline function resultOf(job: i32, index: i32): i32 {
  return whole(whole(job, Job.Results), index);
}

export function scratchBytes(job: i32): f64 {
  let most: i64 = 0;
  for (let index = 0; index < whole(job, Job.ResultCount); index++)
    most = max(most, scratchFor(job, resultOf(job, index)));
  return <f64>most;
}

function runGroup<V>(job: i32, first: i32): i32 {
  const results = whole(job, Job.ResultCount),
    count = min(lanes<V>(), whole(job, Job.Snapshots) - first);
  forgetFrom(job, Stage.Draw);
  for (let index = 0; index < results; index++) {
    const result = resultOf(job, index);
    setWhole(
      result,
      Result.Doubts,
      whole(result, Result.Exact) && !isDouble<V>() ? -1 : compute<V>(job, result, first),
    );
  }
  for (let lane = 0; lane < count; lane++) {
    forgetFrom(job, Stage.Draw);
    for (let index = 0; index < results; index++) {
      if (!(whole(resultOf(job, index), Result.Doubts) & (1 << lane))) continue;
      compute<f64>(job, resultOf(job, index), first + lane);
      redone++;
    }
  }
  return count;
}

/** Computes a few snapshots from `first` on, and returns how many. Short calls let the engine optimise the code early. */
export function run(job: i32, first: i32): i32 {
  if (ASC_FEATURE_SIMD) return runGroup<v128>(job, first);
  else return runGroup<f32>(job, first);
}

/** Computes one snapshot of the job's first setup, and writes its `Detail`. */
export function inspect(job: i32, snapshot: i32, out: i32): void {
  forgetFrom(job, Stage.Draw);
  compute<f64>(job, resultOf(job, 0), snapshot);
  writeDetail(out, resultOf(job, 0));
}

export function linkScratchBytes(subbands: i32, rx: i32, tx: i32): f64 {
  placeGivenLink(0, subbands, rx, tx);
  return <f64>top;
}

export function linkRates(
  out: i32,
  scratch: i32,
  subbands: i32,
  rx: i32,
  tx: i32,
  channel: i32,
  covariance: i32,
): void {
  placeGivenLink(scratch, subbands, rx, tx);
  rateGivenLink(out, channel, covariance);
}
