// The block of a user's own paths. The paths themselves come with each batch.
import { linkLength, placeLength, type PathsPropagation } from '../../radio/model/paths.js';
import { block, flag, int, type FieldsOf } from '../bridge/declare.js';

export const PathsBlock = block('PathsBlock', {
  hasMatrices: flag,
  /** The doubles from one link to the next in a drop, and from one place to the next in a batch. */
  linkLength: int,
  placeLength: int,
});

export const pathsFields = ({ file }: PathsPropagation): FieldsOf<typeof PathsBlock> => ({
  hasMatrices: file.hasMatrices,
  linkLength: linkLength(file),
  placeLength: placeLength(file),
});
