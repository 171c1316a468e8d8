// Makes a user's report in the downlink: what its sector will know of its channel.
import { SnapshotFork } from '../../src/radio/model/draws';
import { Arena } from '../arena';
import { Feedback } from '../generated/blocks';
import { readDouble } from '../list';
import { VECTOR_BYTES, at, copy, fill, greater, inverse, root, scaleRow, setLane, splat } from '../math/lanes';
import { Beams, createBeams, findBeamPowers } from './beams';
import { Drop, forkSubbandStreams, subbandIn } from './drop';
import { Eigenmodes, createEigenmodes, whitenAsLastMet, writeEigenmodes } from './eigenmodes';
import { Etype2, createEtype2, reportEtype2 } from './etype2';
import { Measurement, createMeasurement, reportTrial } from './measurement';
import { Sounder, addErrors, averageGroup, createSounder, sound } from './sounding';
import { Type1, createType1, reportType1 } from './type1';


@unmanaged export class Reporter {
  measurement: Measurement;
  /** The scratch of the block's codebook, if it has one. */
  beams: Beams;
  type1: Type1;
  etype2: Etype2;
  sounder: Sounder;
  eigenmodes: Eigenmodes;
}

export function createReporter(arena: Arena, drop: Drop): Reporter {
  const reporter = arena.create<Reporter>(),
    feedback = drop.block.feedback;
  reporter.measurement = createMeasurement(arena, drop);
  if (feedback != Feedback.Ideal && feedback != Feedback.None) reporter.beams = createBeams(arena, drop);
  if (feedback == Feedback.Type1) reporter.type1 = createType1(arena, drop);
  if (feedback == Feedback.Etype2 || feedback == Feedback.Srs) reporter.etype2 = createEtype2(arena, drop);
  reporter.sounder = createSounder(arena, drop);
  reporter.eigenmodes = createEigenmodes(arena, drop);
  return reporter;
}

/** Scales a channel by the mean power of that interference alone. */
function scaleAsLastMet<V>(out: i32, drop: Drop, user: i32, slice: i32, channel: i32): void {
  const white = readDouble(drop.block.exchange.whiteLevels, user),
    level = white > 0 ? splat<V>(white) : at<V>(drop.interferenceOf(user, slice));
  scaleRow(out, channel, drop.channelBytes / VECTOR_BYTES, inverse(root(greater(level, splat<V>(1)))));
}

/** The strongest modes of each group's channel: the true one, or the sector's own estimate, which knows no direction of interference. */
function reportModes<V>(report: i32, reporter: Reporter, user: i32, slot: i32, isSounded: bool): void {
  const drop = reporter.measurement.drop,
    matrix = reporter.sounder.matrix,
    whitened = reporter.measurement.channels;
  store<i32>(report, drop.block.maxRank);
  for (let slice = 0; slice < drop.slices; slice++) {
    for (let group = 0; group < drop.block.groups; group++) {
      if (isSounded) {
        sound<V>(reporter.sounder, drop, user, slot, slice, group);
        scaleAsLastMet<V>(whitened, drop, user, slice, matrix);
      } else {
        averageGroup<V>(reporter.sounder, drop, user, slice, group);
        whitenAsLastMet<V>(whitened, drop, user, slice, matrix, true);
      }
      writeEigenmodes<V>(drop.rowsOf(report, slice, group), reporter.eigenmodes, user, whitened);
      if (!drop.block.keepsMatrices || group != drop.block.groups >> 1) continue;
      copy<V>(drop.matrixOf(report, slice, false), matrix, drop.channelBytes / VECTOR_BYTES);
      copy<V>(drop.matrixOf(report, slice, true), whitened, drop.channelBytes / VECTOR_BYTES);
    }
  }
}

function writeOpenLoop<V>(measurement: Measurement): void {
  const drop = measurement.drop,
    count = 2 * drop.block.maxRank * drop.block.sectorPorts;
  fill(measurement.trial, drop.slices * count, splat<V>(0));
  for (let subband = 0; subband < drop.block.subbands; subband++) {
    const rows = subbandIn<V>(measurement.trial, count * VECTOR_BYTES, subband);
    for (let index = 0; index < count; index++) {
      const part = readDouble(drop.block.openLoopPrecoders, subband * count + index);
      setLane<V>(rows + index * VECTOR_BYTES, 0, index & 1 ? -part : part);
    }
  }
}

/** For a report that the mobile makes: its estimate of its whitened channel at every point, from the CSI-RS. */
function measure<V>(reporter: Reporter, user: i32, slot: i32): void {
  const drop = reporter.measurement.drop,
    block = drop.block,
    gain = readDouble(block.exchange.csiRsGains, user);
  for (let slice = 0; slice < drop.slices; slice++) {
    for (let point = 0; point < block.points; point++) {
      const channel = reporter.measurement.channelOn(slice, point);
      whitenAsLastMet<V>(channel, drop, user, slice, drop.channelOf(user, 0, slice, point), false);
      if (block.csiRsError == 0) continue;
      forkSubbandStreams<V>(
        reporter.sounder.stream,
        drop,
        user,
        SnapshotFork.Sounding,
        slot,
        slice,
        point / block.csiRsPoints,
      );
      for (let member = 0; member < block.members; member++)
        addErrors<V>(reporter.sounder, drop, channel, member, gain, gain * sqrt(block.csiRsError));
    }
  }
}

export function makeReport<V>(reporter: Reporter, user: i32, place: i32, slot: i32): void {
  const measurement = reporter.measurement,
    block = measurement.drop.block,
    report = measurement.drop.reportOf(user, place),
    mostRank = <i32>readDouble(block.exchange.rankLimits, user);
  if (readDouble(block.exchange.isSounded, user) != 0) return reportModes<V>(report, reporter, user, slot, true);
  switch (block.feedback) {
    case Feedback.Ideal:
      return reportModes<V>(report, reporter, user, slot, false);
    case Feedback.Type1:
      measure<V>(reporter, user, slot);
      findBeamPowers<V>(reporter.beams, measurement, 0);
      return reportType1<V>(report, reporter.type1, reporter.beams, measurement, mostRank);
    // A user whose sounding is too weak falls back on the codebook.
    case Feedback.Srs:
    case Feedback.Etype2:
      measure<V>(reporter, user, slot);
      return reportEtype2<V>(report, reporter.etype2, reporter.beams, measurement, user, mostRank);
    case Feedback.None:
      measure<V>(reporter, user, slot);
      writeOpenLoop<V>(measurement);
      return reportTrial<V>(report, measurement, block.maxRank, false);
  }
}
