// The power that a user gets over the whole band from each beam of the codebooks' oversampled DFT grid.
import { Arena } from '../arena';
import { PanelBlock } from '../generated/blocks';
import { readDouble, writeDouble } from '../list';
import { COMPLEX_BYTES, im, innerIm, innerRe, put, re } from '../math/complex';
import { VECTOR_BYTES, add, splat } from '../math/lanes';
import { Drop, sumOverSubbands } from './drop';
import { Measurement } from './measurement';


@unmanaged export class Beams {
  panel: PanelBlock;
  /** A double for each beam. */
  powers: i32;
  /** A complex number for each slice. */
  correlations: i32;
}

export function createBeams(arena: Arena, drop: Drop): Beams {
  const beams = arena.create<Beams>(),
    panel = drop.block.panel;
  beams.panel = panel;
  beams.powers = arena.take(panel.beamColumns * panel.beamRows, 8);
  beams.correlations = arena.complexes(drop.slices);
  return beams;
}

/** Where a beam's phase over a step of so many columns and rows is, in `panel.phasors`. */
@inline export function phasorOf(panel: PanelBlock, beamColumn: i32, beamRow: i32, columns: i32, rows: i32): i32 {
  const count = panel.beamColumns * panel.beamRows,
    turn = beamColumn * columns * panel.beamRows + beamRow * rows * panel.beamColumns;
  return panel.phasors + 16 * (((turn % count) + count) % count);
}

/** Σ h(position + step) h(position)*, over the positions, the panel's halves, the mobile's ports and the points. */
function correlate<V>(out: i32, panel: PanelBlock, channel: i32, drop: Drop, columns: i32, rows: i32): void {
  const ports = panel.ports,
    step = (rows * panel.columns + columns) * panel.halves;
  let real = splat<V>(0),
    imaginary = real;
  for (let port = 0; port < drop.block.points * drop.block.mobilePorts; port++, channel += drop.rowBytes) {
    for (let row = max(0, -rows); row < panel.rows - max(0, rows); row++) {
      const start = row * panel.columns * panel.halves;
      for (let place = start, end = start + (panel.columns - columns) * panel.halves; place < end; place++) {
        const here = channel + ports[place] * COMPLEX_BYTES,
          there = channel + ports[place + step] * COMPLEX_BYTES;
        real = add(real, innerRe(re<V>(there), im<V>(there), re<V>(here), im<V>(here)));
        imaginary = add(imaginary, innerIm(re<V>(there), im<V>(there), re<V>(here), im<V>(here)));
      }
    }
  }
  put(out, real, imaginary);
}

/** A beam's power Σ |h · v|² is the sum, over the steps between two positions, of their correlation times v's phase. */
export function findBeamPowers<V>(beams: Beams, measurement: Measurement, member: i32): void {
  const panel = beams.panel,
    drop = measurement.drop;
  for (let beam = 0; beam < panel.beamColumns * panel.beamRows; beam++) writeDouble(beams.powers, beam, 0);
  for (let columns = 0; columns < panel.columns; columns++) {
    for (let rows = columns == 0 ? 0 : 1 - panel.rows; rows < panel.rows; rows++) {
      for (let slice = 0; slice < drop.slices; slice++)
        correlate<V>(
          beams.correlations + slice * COMPLEX_BYTES,
          panel,
          measurement.channelOn(slice) + member * drop.memberBytes,
          drop,
          columns,
          rows,
        );
      // Every step but the empty one stands for its opposite too.
      const weight: f64 = columns == 0 && rows == 0 ? 1 : 2;
      const real = weight * sumOverSubbands<V>(drop, beams.correlations, COMPLEX_BYTES),
        imaginary = weight * sumOverSubbands<V>(drop, beams.correlations + VECTOR_BYTES, COMPLEX_BYTES);
      const end = panel.phasors + 16 * panel.beamColumns * panel.beamRows,
        step = phasorOf(panel, 1, 0, columns, rows) - panel.phasors;
      for (let beamRow = 0, beam = 0; beamRow < panel.beamRows; beamRow++) {
        for (
          let phasor = phasorOf(panel, 0, beamRow, columns, rows), left = panel.beamColumns;
          left > 0;
          left--, beam++
        ) {
          const term = real * readDouble(phasor, 0) - imaginary * readDouble(phasor, 1);
          writeDouble(beams.powers, beam, readDouble(beams.powers, beam) + term);
          phasor += step;
          if (phasor >= end) phasor -= end - panel.phasors;
        }
      }
    }
  }
}
