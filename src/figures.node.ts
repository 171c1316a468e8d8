export * from './figures.js';
export { toPdf, toPng, toSvg } from './output/figures/image.node.js';
export { writeReport } from './output/figures/report.node.js';
export { readResult } from './output/result-file.node.js';
export type { FolderOptions } from './output/output-folder.node.js';
