// Every environment, one line each. docs/internals/extending.md says how to add one.
export { suburbanMacro } from './scm/suburban-macro.js';
export { urbanMacro } from './scm/urban-macro.js';
export { urbanMicro } from './scm/urban-micro.js';
export { inf } from './tr38901/inf.js';
export { inh } from './tr38901/inh.js';
export { rma } from './tr38901/rma.js';
export { sma } from './tr38901/sma.js';
export { uma } from './tr38901/uma.js';
export { umi } from './tr38901/umi.js';
