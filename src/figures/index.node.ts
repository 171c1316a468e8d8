export * from './index.js';
export { readResult } from '../formats/result-file.node.js';
export { toPdf, toPng, toSvg } from './image.node.js';
export type { FolderOptions } from '../storage/output-folder.node.js';
export { writeReport } from './report.node.js';
