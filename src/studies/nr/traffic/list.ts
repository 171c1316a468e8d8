// Every traffic model, one line each.
export { ftp1, ftp3 } from './ftp.js';
export { fullBuffer } from './full-buffer.js';
export { xr } from './xr.js';
