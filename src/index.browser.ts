// The public library, in a browser.
export * from './index.js';
export { coverageMap } from './maps/map.browser.js';
export { optimize } from './optimize/optimize.browser.js';
export { linkCapacity, simulate, sweep } from './run/simulate.browser.js';
