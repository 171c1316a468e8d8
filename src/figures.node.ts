export * from './figures.js';
export { toPdf, toPng, toSvg } from './output/figures/image.node.js';
export type { FolderOptions } from './output/output-folder.node.js';
export { readResult, writeReport } from './studies/output/files.node.js';
