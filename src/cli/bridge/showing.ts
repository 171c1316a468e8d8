// The requests that read, show or store a result.
import { extname } from 'node:path';
import { InputError } from '../../errors.js';
import { resultOtherThan } from '../../output/stored-result.js';
import { checkWritable, writeFileAtomic } from '../../runtime/storage/files.node.js';
import { pointsOf } from '../../studies/capacity/output/metrics.js';
import { isSingleLinkResult, type SingleLinkResult } from '../../studies/link/result.js';
import { migrateResult } from '../../studies/migrations.js';
import type { Outcome } from '../../studies/nr/results/result.js';
import { tableExtensions, tableIn } from '../curve-output.js';
import { IMAGE_EXTENSIONS, imageOf, namesImage, renderOptionsOf, type FigureFlags } from '../figure-flags.js';
import { heldFiles } from '../inputs.js';
import { RESULT_FORMATS, writerOf } from '../output.js';
import { resultText } from '../result-text.js';

type Shown = Outcome | SingleLinkResult;

const linkFormats = async () => (await import('../link-action.js')).LINK_FORMATS;

/** A result as Python is given it. */
export const answerWith = async (result: Shown) => ({
  head: {
    result,
    text: isSingleLinkResult(result) ? (await linkFormats()).text(result) : resultText(result),
    warnings: result.warnings,
  },
});

async function tableOf(result: Shown, table?: string): Promise<string> {
  if (!isSingleLinkResult(result)) return (await import('../../output/csv-table.js')).csvOf(result, table, 'program');
  if (table !== undefined) throw new InputError("A link's result has only one table. Leave the name out.", 'table');
  return (await linkFormats()).csv(result);
}

async function saveLink(result: SingleLinkResult, path: string): Promise<void> {
  const [formats, extension] = [await linkFormats(), extname(path).toLowerCase()];
  if (!tableExtensions(formats).includes(extension)) {
    const advice = 'For a figure, use plot().save(path).';
    throw new InputError(`A link's result is saved as ${tableExtensions(formats).join(', ')}. ${advice}`, 'path');
  }
  await checkWritable(path);
  await writeFileAtomic(path, tableIn(extension, formats, result));
}

export const SHOWING = {
  async load({ path }: { path: string }) {
    const { readResult } = await import('../../output/result-file.node.js');
    const stored = await readResult(path);
    if (stored.kind === 'optimum') throw new InputError(`${path} is from optimize. Read it with Python's json module.`);
    const result = resultOtherThan(['map', 'matrices', 'optimum'], stored, path);
    return answerWith(result);
  },
  table: async ({ result, table }: { result: Shown; table?: string }) => ({
    body: Buffer.from(await tableOf(migrateResult(result), table)),
  }),
  /** All of them, or the one whose name is `only`. An empty name is the first one's. */
  async figures({ result, only, ...flags }: { result: Shown; only?: string } & FigureFlags) {
    const [{ figuresOf, toSvg }, options] = [await import('../../figures.node.js'), renderOptionsOf(flags)];
    const all = figuresOf(result);
    const chosen = only === undefined ? all : all.filter(({ name }) => name === (only || all[0].name));
    if (chosen.length === 0)
      throw new InputError(
        `There is no figure "${only}". The figures are ${all.map(({ name }) => name).join(', ')}.`,
        'name',
      );
    const figures = chosen.map((own) => ({
      name: own.name,
      title: options.title ?? own.title,
      svg: toSvg(own, options),
    }));
    return { head: { figures } };
  },
  async image({ svg, path }: { svg: string; path: string }) {
    if (!namesImage(path)) throw new InputError(`A figure is saved as ${IMAGE_EXTENSIONS.join(', ')}.`, 'path');
    await checkWritable(path);
    await writeFileAtomic(path, await imageOf(svg, path));
    return {};
  },
  async save({ result: given, path, force }: { result: Shown; path: string; force?: boolean }) {
    const result = migrateResult(given);
    if (isSingleLinkResult(result)) await saveLink(result, path);
    else {
      const inputs = heldFiles(pointsOf(result).map(({ scenario }) => scenario));
      await (
        await writerOf(path, RESULT_FORMATS, { kind: result.kind, inputs, force })
      )(result);
    }
    return {};
  },
};
