// The public library, in a browser.
export * from './index.js';
export { optimize } from './studies/capacity/optimize/optimize.browser.js';
export { coverageMap, link, linkCapacity, openRaster, simulate, sweep } from './studies/simulate.browser.js';
