// How an enhanced Type II report compresses one layer over frequency (TS 38.214, 5.2.2.2.5). It works on plain doubles,
// as complex numbers of 16 bytes, since it runs across the sub-bands. A layer has a row of them for each sub-band.
import { Arena } from '../arena';
import { Etype2Block, Etype2RankBlock } from '../generated/blocks';
import { List, readDouble, writeDouble } from '../list';
import { isTaken, takeGreatest } from './greatest';

const PHASES = 16;

/** Relative to its reference, the power under which a coefficient is nearer to zero than to the least amplitude, 2^(−7/2). */
const LEAST_SENT_POWER: f64 = 1.0 / 512;


@unmanaged export class Compression {
  block: Etype2Block;
  subbands: i32;
  halves: i32;
  /** The length of a row: the beams on each of the panel's halves, which alternate, for each member of a cluster. */
  width: i32;
  /** The layer's transform, with a row for each delay. */
  spectrum: i32;
  delayPowers: i32;
  delays: List<i32>;
  /** The power of each coefficient of the chosen delays. */
  powers: i32;
}

export function createCompression(
  arena: Arena,
  block: Etype2Block,
  subbands: i32,
  halves: i32,
  members: i32,
): Compression {
  const compression = arena.create<Compression>();
  compression.block = block;
  compression.subbands = subbands;
  compression.halves = halves;
  compression.width = members * halves * block.beams;
  compression.spectrum = arena.take(subbands * compression.width, 16);
  compression.delayPowers = arena.take(subbands, 8);
  compression.delays = arena.createList<i32>(subbands);
  compression.powers = arena.take(subbands * compression.width, 8);
  return compression;
}


@inline function powerAt(entry: i32): f64 {
  return load<f64>(entry) * load<f64>(entry) + load<f64>(entry, 8) * load<f64>(entry, 8);
}

/** Multiplies a complex number, and with `adding` adds the product to what is there. */
@inline function putProduct(out: i32, entry: i32, real: f64, imaginary: f64, adding: bool): void {
  const a = load<f64>(entry),
    b = load<f64>(entry, 8);
  store<f64>(out, (adding ? load<f64>(out) : 0) + (a * real - b * imaginary));
  store<f64>(out, (adding ? load<f64>(out, 8) : 0) + (a * imaginary + b * real), 8);
}

/** Gives each sub-band's row unit length, and the phase that brings it nearest to the row before. */
export function alignRows(compression: Compression, layer: i32): void {
  const rowBytes = 16 * compression.width;
  for (let subband = 0, row = layer; subband < compression.subbands; subband++, row += rowBytes) {
    let power = 1e-200,
      real: f64 = subband == 0 ? 1 : 1e-100,
      imaginary: f64 = 0;
    for (let entry = row; entry < row + rowBytes; entry += 16) {
      power += powerAt(entry);
      if (subband == 0) continue;
      const before = entry - rowBytes;
      real += load<f64>(before) * load<f64>(entry) + load<f64>(before, 8) * load<f64>(entry, 8);
      imaginary += load<f64>(before, 8) * load<f64>(entry) - load<f64>(before) * load<f64>(entry, 8);
    }
    const scale = 1 / (sqrt(power) * sqrt(real * real + imaginary * imaginary));
    for (let entry = row; entry < row + rowBytes; entry += 16)
      putProduct(entry, entry, real * scale, imaginary * scale, false);
  }
}

function transform(compression: Compression, layer: i32): void {
  const subbands = compression.subbands,
    rowBytes = 16 * compression.width;
  for (let delay = 0, row = compression.spectrum; delay < subbands; delay++, row += rowBytes) {
    let power: f64 = 0;
    for (let subband = 0, from = layer; subband < subbands; subband++) {
      const phasor = compression.block.subbandPhasors + 16 * ((delay * subband) % subbands);
      for (let entry = row; entry < row + rowBytes; entry += 16, from += 16)
        putProduct(entry, from, load<f64>(phasor), -load<f64>(phasor, 8), subband > 0);
    }
    for (let entry = row; entry < row + rowBytes; entry += 16) power += powerAt(entry);
    writeDouble(compression.delayPowers, delay, power);
  }
}

/** Of 1, step, step², … down to `steps` of them, the power that is nearest in decibels. */
function quantisedPower(power: f64, step: f64, steps: i32): f64 {
  let level: f64 = 1;
  for (; steps > 0 && power < level * sqrt(step); steps--) level *= step;
  return level;
}

/** The one of the 16 phases that is nearest to a number's. */
function nearestPhase(phases: i32, entry: i32): i32 {
  let best = phases,
    greatest = -Infinity;
  for (let phase = phases; phase < phases + 16 * PHASES; phase += 16) {
    const along = load<f64>(phase) * load<f64>(entry) + load<f64>(phase, 8) * load<f64>(entry, 8);
    if (along <= greatest) continue;
    best = phase;
    greatest = along;
  }
  return best;
}

/** A coefficient of the chosen delays. */
@inline function coefficientAt(compression: Compression, index: i32): i32 {
  const width = compression.width;
  return compression.spectrum + 16 * (compression.delays[index / width] * width + (index % width));
}

/**
 * Writes the layer that the sector rebuilds from the strongest coefficients of the strongest delays, quantised.
 * The standard keeps at most K₀ of them, so one that rounds to zero is left out of the bitmap.
 */
export function compress(out: i32, compression: Compression, layer: i32, sizes: Etype2RankBlock): void {
  const subbands = compression.subbands,
    width = compression.width,
    powers = compression.powers,
    count = sizes.delays * width;
  transform(compression, layer);
  for (let index = 0; index < sizes.delays; index++)
    compression.delays[index] = takeGreatest(compression.delayPowers, subbands);
  for (let index = 0; index < count; index++) writeDouble(powers, index, powerAt(coefficientAt(compression, index)));
  const strongest = takeGreatest(powers, count),
    first = coefficientAt(compression, strongest),
    scale = 1 / (powerAt(first) + 1e-200);
  const real = scale * load<f64>(first),
    imaginary = -scale * load<f64>(first, 8);
  for (let kept = 1; kept < sizes.kept; kept++) takeGreatest(powers, count);
  // The half of the panel that lacks the strongest coefficient has a reference amplitude of its own.
  const halfMask = compression.halves - 1;
  let otherPower: f64 = 0;
  for (let index = 0; index < count; index++) {
    const entry = coefficientAt(compression, index);
    putProduct(entry, entry, real, imaginary, false);
    if (isTaken(powers, index) && (index ^ strongest) & halfMask && powerAt(entry) > otherPower)
      otherPower = powerAt(entry);
  }
  otherPower = quantisedPower(otherPower, Math.SQRT1_2, 14);
  for (let index = 0; index < 2 * subbands * width; index++) writeDouble(out, index, 0);
  for (let index = 0; index < count; index++) {
    if (!isTaken(powers, index)) continue;
    const entry = coefficientAt(compression, index),
      reference = (index ^ strongest) & halfMask ? otherPower : 1;
    if (powerAt(entry) < LEAST_SENT_POWER * reference) continue;
    const amplitude = sqrt(reference * quantisedPower(powerAt(entry) / reference, 0.5, 7)),
      phase = nearestPhase(compression.block.phases, entry);
    for (let subband = 0, to = out + 16 * (index % width); subband < subbands; subband++, to += 16 * width) {
      const phasor = compression.block.subbandPhasors + 16 * ((compression.delays[index / width] * subband) % subbands);
      putProduct(to, phasor, amplitude * readDouble(phase, 0), amplitude * readDouble(phase, 1), true);
    }
  }
}
