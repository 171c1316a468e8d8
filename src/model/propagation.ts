import type { ScmPropagation } from './scm.js';

/** A model of a link's loss, delays, powers and angles, with its parameters. */
export type Propagation = ScmPropagation;
