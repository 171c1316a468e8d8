// The loss of one path over terrain. This folder is a module of its own, wasm/terrain.wasm, and src/kernel/terrain.ts
// lays out its memory. Its plain twin is src/radio/terrain.
export { isClear, medianLossDb, setConditions } from './p1812';
export { clutterRow, groundRow, openRows } from './rows';
export { sampleClutter, sampleGround, spreadClutter, unburyMast } from './sampling';
