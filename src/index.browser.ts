// The public library, in a browser.
export * from './index.js';
export { optimize } from './studies/capacity/optimize/optimize.browser.js';
export { coverageMap } from './studies/map/map.browser.js';
export { linkCapacity, simulate, sweep } from './studies/simulate.browser.js';
