// A user's channel over its noise and interference, and the strongest eigenmodes of a channel.
import { Arena } from '../arena';
import { readDouble } from '../list';
import { COMPLEX_BYTES } from '../math/complex';
import { solveLower } from '../math/hermitian';
import { JacobiScratch, createJacobiScratch, sortedEigenvectors } from '../math/jacobi';
import { VECTOR_BYTES, scaleRow, splat } from '../math/lanes';
import { gram } from '../math/products';
import { projectRows } from './algebra';
import { Drop } from './drop';

/** A packed matrix over the mobile's ports, and its eigenvalues and eigenvectors. */
@unmanaged export class Eigenmodes {
  drop: Drop;
  gram: i32;
  values: i32;
  vectors: i32;
  jacobi: JacobiScratch;
}

export function createEigenmodes(arena: Arena, drop: Drop): Eigenmodes {
  const eigenmodes = arena.create<Eigenmodes>(),
    ports = drop.block.mobilePorts;
  eigenmodes.drop = drop;
  eigenmodes.gram = arena.vectors(ports * ports);
  eigenmodes.values = arena.vectors(ports);
  eigenmodes.vectors = arena.complexes(ports * ports);
  eigenmodes.jacobi = createJacobiScratch(arena);
  return eigenmodes;
}

/**
 * Writes U* H, which is Σ V* of the singular value decomposition, for the strongest modes of a user's channel. Where only its home
 * member sends to it, U is of that member's part alone, and the other parts show what leaks into the same filters.
 */
export function writeEigenmodes<V>(out: i32, scratch: Eigenmodes, user: i32, matrix: i32): void {
  const drop = scratch.drop,
    block = drop.block,
    ports = block.mobilePorts,
    columns = block.sectorPorts,
    served = block.servesOwnUsers ? matrix + drop.homeMemberOf(user) * drop.memberBytes : matrix;
  gram<V>(scratch.gram, served, ports, drop.rowBytes, block.servesOwnUsers ? block.memberPorts : columns, false);
  sortedEigenvectors<V>(scratch.jacobi, scratch.values, scratch.vectors, scratch.gram, 1, ports);
  projectRows<V>(out, scratch.vectors, ports, block.maxRank, matrix, columns);
}

/** Whitens a channel against the interference that its user last met: as the user measured that, or as it truly was. */
export function whitenAsLastMet<V>(out: i32, drop: Drop, user: i32, slice: i32, channel: i32, isExact: bool): void {
  const white = readDouble(drop.block.exchange.whiteLevels, user),
    factor = drop.factorOf(user, slice, isExact);
  if (white > 0) scaleRow(out, channel, drop.channelBytes / VECTOR_BYTES, splat<V>(1 / sqrt(white)));
  else
    solveLower<V>(out, drop.rowBytes, COMPLEX_BYTES, factor, channel, drop.block.mobilePorts, drop.block.sectorPorts);
}
