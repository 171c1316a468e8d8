// The slots of a drop into an .npz or .mat file, one at a time.
import type { SystemSetup } from '../../model/nr/system.js';
import { writeFileAtomic } from '../../storage/files.node.js';
import type { Drop } from '../../system/drop.js';
import { sizeOf } from '../arrays/stored.js';
import { checkRoom, formatOf, putTo, shapesOf } from './export.node.js';
import { dropArrays, slotArrays, type SlotArray } from './slot-arrays.js';

/** Refuses, before any work, an export that the format or the disk has no room for. */
export async function planSlotExport(path: string, system: SystemSetup, count: number) {
  const [format, growing, fixed] = [formatOf(path), slotArrays(system, count), dropArrays(system)];
  const writer = format.writerOf([...growing, ...fixed], 'slots');
  await checkRoom(path, writer.bytes, 'slots');

  const rows = growing.map(
    ({ type, shape }) =>
      format.needsWholeRows && new Float64Array(sizeOf(shape.slice(1)) * (type === 'complex' ? 2 : 1)),
  );
  function piecesOf({ of }: SlotArray, drop: Drop, row?: Float64Array | false): Iterable<Float64Array> {
    if (!row) return of(drop);
    let filled = 0;
    for (const piece of of(drop)) {
      row.set(piece, filled);
      filled += piece.length;
    }
    return [row];
  }

  /** Writes the file whole or not at all. `slots` must yield `count` times. */
  const write = (slots: AsyncIterable<Drop>): Promise<void> =>
    writeFileAtomic(path, async (file) => {
      const put = putTo(file.fd);
      let due = [...growing, ...fixed];
      for await (const drop of slots) {
        due.forEach((own, array) => {
          for (const piece of piecesOf(own, drop, rows[array])) writer.append(put, array, piece);
        });
        due = growing;
      }
      writer.finish(put);
    });
  return { bytes: writer.bytes, shapes: shapesOf([...growing, ...fixed]), write };
}
