// Where a link's delays are short, its interference changes slowly over the band. It is then summed on a coarse grid of
// frequencies, and interpolated to the sub-bands. Each lane takes the grid that its own delays allow, so that its result
// does not depend on the lanes beside it.
import { Arena } from '../arena';
import { GridBlock } from '../generated/blocks';
import { List } from '../list';
import { VECTOR_BYTES, add, anywhere, at, isDouble, isLess, isSame, not, set, splat, where } from '../math/lanes';
import { Shared, weightedSums } from '../math/products';


@unmanaged export class GridChoice {
  grids: List<GridBlock>;
  /** One vector: the number of each lane's grid, or the number of grids for a lane that takes the sub-bands themselves. */
  choices: i32;
  /** One vector: flags the lanes that have a grid. */
  hasGrid: i32;
  /** The most pairs of frequencies that any lane's grid has, and a vector for each with every lane's own frequency. */
  pairCount: i32;
  frequencies: i32;
}

export function createGridChoice(arena: Arena, grids: List<GridBlock>): GridChoice {
  const choice = arena.create<GridChoice>();
  choice.grids = grids;
  choice.choices = arena.vectors(1);
  choice.hasGrid = arena.vectors(1);
  choice.frequencies = arena.vectors(grids.length ? grids[grids.length - 1].frequencies.length : 0);
  return choice;
}


@inline export function takesGrid<V>(choice: GridChoice, index: i32): V {
  return isSame(at<V>(choice.choices), splat<V>(index));
}

/** Gives each lane the coarsest grid that serves its longest delay. Grids are good to single precision only. */
export function chooseGrids<V>(choice: GridChoice, longestDelay: V): void {
  const grids = choice.grids;
  let tooCoarse = splat<V>(isDouble<V>() ? grids.length : 0);
  for (let index = 0; !isDouble<V>() && index < grids.length; index++)
    tooCoarse = add(tooCoarse, isLess(splat<V>(grids[index].longestDelay), longestDelay));
  set(choice.choices, 0, tooCoarse);
  set(choice.hasGrid, 0, not(takesGrid<V>(choice, grids.length)));
  choice.pairCount = 0;
  for (let index = 0; index < grids.length; index++) {
    const flag = takesGrid<V>(choice, index),
      frequencies = grids[index].frequencies;
    if (!anywhere(flag)) continue;
    for (let k = 0; k < frequencies.length; k++)
      set(
        choice.frequencies,
        k,
        where(flag, splat<V>(frequencies[k]), k < choice.pairCount ? at<V>(choice.frequencies, k) : splat<V>(0)),
      );
    choice.pairCount = frequencies.length;
  }
}

/** From the even and odd parts of matrices of `size` vectors on a grid, writes those on `pairs` pairs of sub-bands. */
export function interpolate<V>(out: i32, parts: i32, grid: GridBlock, size: i32, pairs: i32): void {
  const bytes = size * VECTOR_BYTES,
    nodes = grid.frequencies.length;
  for (let part = 0; part < 2; part++)
    weightedSums<V, Shared>(
      out + part * bytes,
      2 * bytes,
      grid.weights + 4 * part * nodes,
      8 * nodes,
      pairs,
      parts + part * bytes,
      2 * bytes,
      nodes,
      size,
      false,
    );
}
