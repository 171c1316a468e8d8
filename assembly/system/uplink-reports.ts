// What a sector makes of a mobile's sounding: for each rank the best precoder of the codebook, and the gains of its layers.
import { Arena } from '../arena';
import { TIE_FACTOR } from '../generated/blocks';
import { readDouble, writeDouble } from '../list';
import { COMPLEX_BYTES, sumOfNorms } from '../math/complex';
import { log2 } from '../math/functions';
import { VECTOR_BYTES, add, anywhere, at, copy, fill, laneAt, lanes, plus, set, setLane, splat } from '../math/lanes';
import { innerProducts } from '../math/products';
import { copyWhere, normaliseRow, subtractRow } from './algebra';
import { Drop, lanesInUse, subbandIn, sumOverSubbands } from './drop';
import { Lmmse, createLmmse, findSinrs } from './lmmse';
import { Sounder, createSounder, sound } from './sounding';


@unmanaged export class UplinkReporter {
  sounder: Sounder;
  lmmse: Lmmse;
  /** A row for each layer of two users. */
  arrivals: i32;
  /** For each slice, a vector with a precoder's rate, and one for each of its layers' SINRs. Both are sums over the groups. */
  rates: i32;
  sinrs: i32;
  /** For each slice and group, the estimate that a user's own policy made. */
  given: i32;
}

export function createUplinkReporter(arena: Arena, drop: Drop): UplinkReporter {
  const reporter = arena.create<UplinkReporter>(),
    maxRank = drop.block.maxRank;
  reporter.sounder = createSounder(arena, drop);
  reporter.lmmse = createLmmse(arena, maxRank, drop.block.sectorPorts);
  reporter.arrivals = arena.take(2 * maxRank, drop.rowBytes);
  reporter.rates = arena.vectors(drop.slices);
  reporter.sinrs = arena.vectors(drop.slices * maxRank);
  if (drop.block.takesReports) reporter.given = arena.take(drop.slices * drop.block.groups, drop.channelBytes);
  return reporter;
}

/** Plain doubles, as (layer, port), whose squares add up to 1. */
@inline export function grantedPrecoder(drop: Drop, user: i32): i32 {
  return drop.block.exchange.mobilePrecoders + 16 * user * drop.block.maxRank * drop.block.mobilePorts;
}

/** Writes a row for each layer of a precoder, as it arrives at a sector through a channel. */
export function writeArrivals<V>(out: i32, drop: Drop, channel: i32, precoder: i32, rank: i32, amplitude: f64): void {
  const ports = drop.block.sectorPorts;
  fill(out, 2 * rank * ports, splat<V>(0));
  for (let layer = 0; layer < rank; layer++, out += drop.rowBytes) {
    for (let port = 0; port < drop.block.mobilePorts; port++, precoder += 16) {
      const real = splat<V>(-amplitude * readDouble(precoder, 0)),
        imaginary = splat<V>(-amplitude * readDouble(precoder, 1));
      subtractRow(out, channel + port * drop.rowBytes, ports, real, imaginary);
    }
  }
}

/** Renews what the sector knows of the sub-bands of the present hop. */
function soundHop<V>(sounder: Sounder, drop: Drop, user: i32, slot: i32): void {
  const start = <i32>readDouble(drop.block.exchange.hopStarts, user),
    end = <i32>readDouble(drop.block.exchange.hopEnds, user);
  for (let slice = 0; slice < drop.slices; slice++) {
    for (let lane = 0, subband = slice * lanes<V>(); lane < lanes<V>(); lane++, subband++)
      setLane<V>(drop.spare, lane, subband >= start && subband < end ? 1 : 0);
    const isSounded = at<V>(drop.spare);
    for (let group = 0; anywhere(isSounded) && group < drop.block.groups; group++) {
      sound<V>(sounder, drop, user, slot, slice, group);
      copyWhere(isSounded, drop.soundingOf(user, slice, group), sounder.matrix, drop.channelBytes / VECTOR_BYTES);
    }
  }
}

/** Shannon's rate of a precoder over the band, at the SINR that the sector expects. It fills `sinrs`. Each slice has `groups` of `channels`. */
function tryPrecoder<V>(
  reporter: UplinkReporter,
  drop: Drop,
  user: i32,
  channels: i32,
  groups: i32,
  precoder: i32,
  rank: i32,
): f64 {
  const amplitude = sqrt(readDouble(drop.block.exchange.soundingScales, user));
  fill(reporter.sinrs, drop.slices * rank, splat<V>(0));
  for (let slice = 0, sums = reporter.sinrs; slice < drop.slices; slice++, sums += rank * VECTOR_BYTES) {
    let rate = splat<V>(0);
    for (let group = 0; group < groups; group++, channels += drop.channelBytes) {
      writeArrivals<V>(reporter.arrivals, drop, channels, precoder, rank, amplitude);
      findSinrs<V>(reporter.lmmse, reporter.arrivals, rank);
      for (let layer = 0; layer < rank; layer++) {
        const sinr = at<V>(reporter.lmmse.sinrs, layer);
        set(sums, layer, add(at<V>(sums, layer), sinr));
        rate = add(rate, log2(plus(sinr, 1)));
      }
    }
    set(reporter.rates, slice, rate);
  }
  return sumOverSubbands<V>(drop, reporter.rates, VECTOR_BYTES);
}

/** After `tryPrecoder`: writes a double for each sub-band and layer. */
function writeGains<V>(out: i32, reporter: UplinkReporter, drop: Drop, user: i32, groups: i32, rank: i32): void {
  const scale = groups * readDouble(drop.block.exchange.soundingScales, user);
  for (let subband = 0; subband < drop.block.subbands; subband++) {
    const sums = subbandIn<V>(reporter.sinrs, rank * VECTOR_BYTES, subband);
    for (let layer = 0; layer < rank; layer++)
      writeDouble(out, subband * rank + layer, laneAt<V>(sums + layer * VECTOR_BYTES, 0) / scale);
  }
}

/** Makes a report from an estimate of the channel in each slice and group. */
export function reportEstimate<V>(reporter: UplinkReporter, drop: Drop, user: i32, place: i32, channels: i32): void {
  const block = drop.block,
    exchange = block.exchange,
    report = user * block.reports + place;
  for (let slice = 0; slice < drop.slices; slice++) {
    const matrix = drop.soundedMatrixOf(drop.reportOf(user, place), slice);
    copy<V>(
      matrix,
      channels + (slice * block.groups + (block.groups >> 1)) * drop.channelBytes,
      drop.channelBytes / VECTOR_BYTES,
    );
  }
  let firstGain = (report * block.subbands * block.maxRank * (block.maxRank + 1)) / 2;
  for (let rank = 1; rank <= block.maxRank; firstGain += block.subbands * rank++) {
    const words = block.uplinkCodebook[rank - 1];
    for (let word = 0, best: f64 = -1; word < words.count; word++) {
      const precoder = words.entries + 16 * word * rank * block.mobilePorts,
        rate = tryPrecoder<V>(reporter, drop, user, channels, block.groups, precoder, rank);
      if (rate <= best * TIE_FACTOR) continue;
      best = rate;
      writeDouble(exchange.soundedWords, report * block.maxRank + rank - 1, word);
      writeGains<V>(exchange.soundedGains + 8 * firstGain, reporter, drop, user, block.groups, rank);
    }
  }
}

export function reportUplink<V>(reporter: UplinkReporter, drop: Drop, user: i32, place: i32, slot: i32): void {
  soundHop<V>(reporter.sounder, drop, user, slot);
  reportEstimate<V>(reporter, drop, user, place, drop.soundingOf(user, 0, 0));
}

/** Writes the gains of a user's layers by its report in force, with the precoder of its grant. */
export function writeGrantedGains<V>(out: i32, reporter: UplinkReporter, drop: Drop, user: i32): void {
  const rank = <i32>readDouble(drop.block.exchange.grantRanks, user),
    channels = drop.soundedMatrixOf(drop.reportInForce(user), 0);
  tryPrecoder<V>(reporter, drop, user, channels, 1, grantedPrecoder(drop, user), rank);
  writeGains<V>(out, reporter, drop, user, 1, rank);
}

/** Writes the directions of a user's layers by its report in force. Returns its rank. */
function writeDirections<V>(out: i32, drop: Drop, user: i32, slice: i32): i32 {
  const rank = <i32>readDouble(drop.block.exchange.grantRanks, user);
  writeArrivals<V>(
    out,
    drop,
    drop.soundedMatrixOf(drop.reportInForce(user), slice),
    grantedPrecoder(drop, user),
    rank,
    1,
  );
  for (let layer = 0; layer < rank; layer++, out += drop.rowBytes)
    normaliseRow(out, out, drop.block.sectorPorts, splat<V>(1));
  return rank;
}

/** Writes a double for each sub-band: the sum of the squared cosines between the layers of one user and those of another. */
export function writeOverlaps<V>(out: i32, reporter: UplinkReporter, drop: Drop, one: i32, other: i32): void {
  const rows = reporter.arrivals,
    otherRows = rows + drop.block.maxRank * drop.rowBytes,
    cosines = reporter.lmmse.rows.products;
  for (let slice = 0; slice < drop.slices; slice++) {
    const rank = writeDirections<V>(rows, drop, one, slice),
      otherRank = writeDirections<V>(otherRows, drop, other, slice);
    innerProducts<V>(
      cosines,
      otherRank * COMPLEX_BYTES,
      COMPLEX_BYTES,
      rows,
      rank,
      otherRows,
      otherRank,
      drop.rowBytes,
      drop.block.sectorPorts,
    );
    set(drop.spare, 0, sumOfNorms<V>(cosines, rank * otherRank));
    for (let lane = 0; lane < lanesInUse<V>(drop, slice); lane++)
      writeDouble(out, slice * lanes<V>() + lane, laneAt<V>(drop.spare, lane));
  }
}
