// ESRI's ASCII grid: a header of names and numbers, and then every value as text, in rows from the north.
import { InputError } from '../../errors.js';
import { quote } from '../tree.js';
import type { LargeFile, Raster } from './raster.js';

const CHUNK_BYTES = 1 << 22;
/** A value that is longer than this is no number, and is not carried on through the file. */
const LONGEST_VALUE = 100;
const HEADER_LINE = /^\s*(ncols|nrows|[xy]ll(?:corner|center|centre)|cellsize|d[xy]|nodata(?:_value)?)[\s:=]+(\S+)/i;
/** The format's own default. */
const USUAL_VOID = -9999;

export const isAsciiGrid = (start: string): boolean => /^\s*ncols[\s:=]+\d/im.test(start) && /^\s*nrows/im.test(start);

/** Programs write a decimal comma where their system's language has one. */
const numberOf = (text: string): number => Number(text.replace(',', '.'));

/** The header's numbers by name, and how many words come before the first value. */
function headerOf(start: string) {
  const numbers: Record<string, number> = {};
  const lines = start.split(/\r\n?|\n/);
  const last = lines.findLastIndex((line) => HEADER_LINE.test(line));
  for (const line of lines.slice(0, last + 1)) {
    const [, name, value] = HEADER_LINE.exec(line) ?? [];
    if (name) numbers[name.toLowerCase().replace('centre', 'center').replace('_value', '')] = numberOf(value);
  }
  return {
    numbers,
    words: lines
      .slice(0, last + 1)
      .join(' ')
      .match(/\S+/g)!.length,
  };
}

/** A file's words, some at a time. */
async function* wordsOf(file: LargeFile, encoding: string): AsyncGenerator<string[]> {
  const decoder = new TextDecoder(encoding);
  let rest = '';
  for (let offset = 0; offset < file.size; offset += CHUNK_BYTES) {
    const words = (rest + decoder.decode(await file.read(offset, CHUNK_BYTES), { stream: true })).split(/\s+/);
    rest = words.pop()!.slice(0, LONGEST_VALUE);
    yield words[0] === '' ? words.slice(1) : words;
  }
  if (rest) yield [rest];
}

/**
 * @param start The file's first lines, in its `encoding`.
 * @param crs The text of the .prj file beside it.
 */
export function openAsciiGrid(file: LargeFile, start: string, encoding: string, crs?: string): Raster {
  const { name } = file;
  const { numbers, words: headerWords } = headerOf(start);
  const { ncols, nrows, cellsize, dx = cellsize, dy = cellsize, nodata = USUAL_VOID } = numbers;
  const west = numbers.xllcenter ?? numbers.xllcorner + dx / 2;
  const south = numbers.yllcenter ?? numbers.yllcorner + dy / 2;
  if (
    ![ncols, nrows].every((count) => Number.isInteger(count) && count > 0) ||
    !(dx > 0 && dy > 0) ||
    !Number.isFinite(west + south)
  )
    throw new InputError(
      `The header of ${name} needs a number for each of ncols, nrows, xllcorner, yllcorner and cellsize.`,
    );
  return {
    name,
    columns: ncols,
    rows: nrows,
    first: [west, south + (nrows - 1) * dy],
    across: [dx, 0],
    down: [0, -dy],
    crs,
    async read({ left, top, columns, rows }, stride) {
      const values = new Float32Array(columns * rows);
      let count = -headerWords;
      // It is read to its end, since a value that is missing or too many would shift all the later ones.
      for await (const words of wordsOf(file, encoding)) {
        for (const word of words) {
          const at = count++;
          const row = (Math.floor(at / ncols) - top) / stride;
          if (!(Number.isInteger(row) && row >= 0 && row < rows)) continue;
          const column = ((at % ncols) - left) / stride;
          if (!(Number.isInteger(column) && column >= 0 && column < columns)) continue;
          const value = numberOf(word);
          if (Number.isNaN(value) && !/^[-+]?nan|^\*$/i.test(word))
            throw new InputError(
              `${name} has ${quote(word)} in row ${1 + Math.floor(at / ncols)}, which is not a number.`,
            );
          values[row * columns + column] = Math.fround(value) === Math.fround(nodata) ? NaN : value;
        }
      }
      if (count !== ncols * nrows)
        throw new InputError(`${name} has ${count} values, but its header announces ${ncols} × ${nrows}.`);
      return values;
    },
  };
}
