// The requests that read, show or store a result.
import { InputError } from '../../errors.js';
import type { Stored } from '../../formats/result-file.js';
import type { SingleLinkResult } from '../../link/result.js';
import { isOptimum } from '../../optimize/optimum.js';
import type { Result } from '../../results/result.js';
import type { Outcome } from '../../results/system-result.js';
import { writeFileAtomic } from '../../storage/files.node.js';
import { RESULT_FORMATS, writerOf } from '../output.js';
import { resultText } from '../result-text.js';

type Shown = Outcome | SingleLinkResult;

const isLink = (result: Shown): result is SingleLinkResult => 'links' in result;

async function tableOf(result: Shown, table?: string): Promise<string> {
  if (!isLink(result)) return (await import('../../formats/csv-table.js')).csvOf(result, table);
  if (table !== undefined) throw new InputError("A link's result has only one table. Leave the name out.", 'table');
  return (await import('../../formats/snr-table.js')).linkCsv(result);
}

async function saveLink(result: SingleLinkResult, path: string): Promise<void> {
  if (!/\.(json|csv)$/i.test(path))
    throw new InputError("A link's result is saved as .json or .csv. For a figure, use plot().save(path).", 'path');
  await writeFileAtomic(path, /csv$/i.test(path) ? await tableOf(result) : `${JSON.stringify(result, null, 2)}\n`);
}

export const SHOWING = {
  async load({ path }: { path: string }) {
    const result = await (await import('../../formats/result-file.node.js')).readResult<Stored>(path);
    if (isOptimum(result)) throw new InputError(`${path} is from optimize. Read it with Python's json module.`);
    return { head: { result, text: resultText(result), warnings: result.warnings } };
  },
  table: async ({ result, table }: { result: Shown; table?: string }) => ({
    body: Buffer.from(await tableOf(result, table)),
  }),
  async figures({ result, width }: { result: Shown; width?: number }) {
    const { figuresOf, toSvg } = await import('../../figures/index.node.js');
    const figures = figuresOf(result as Result).map((own) => ({
      name: own.name,
      title: own.title,
      svg: toSvg(own, { width }),
    }));
    return { head: { figures } };
  },
  async image({ svg, extension }: { svg: string; extension: string }) {
    const { toPdf, toPng } = await import('../../figures/image.node.js');
    if (extension === '.svg') return { body: Buffer.from(svg) };
    if (extension === '.png') return { body: await toPng(svg) };
    if (extension === '.pdf') return { body: await toPdf(svg) };
    throw new InputError('A figure is saved as .svg, .png or .pdf.', 'path');
  },
  async save({ result, path }: { result: Shown; path: string }) {
    await (isLink(result) ? saveLink(result, path) : (await writerOf(path, RESULT_FORMATS, []))(result));
    return {};
  },
};
