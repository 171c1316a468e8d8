// The requests that read, show or store a result of any study.
import { InputError } from '../../errors.js';
import { compare } from '../../math/compare-results.js';
import { csvOf, withoutLayers } from '../../output/presentation.js';
import { checkWritable, writeFileAtomic } from '../../runtime/storage/files.node.js';
import { getKey, withKey } from '../../scenario/tree.js';
import { migrateResult } from '../../studies/migrations.js';
import { readResult, withLayers } from '../../studies/output/files.node.js';
import { presentationOf, type StoredResult } from '../../studies/registry.js';
import {
  figureNamed,
  IMAGE_EXTENSIONS,
  imageOf,
  namesImage,
  renderOptionsOf,
  type FigureFlags,
} from '../figure-flags.js';
import { filesHeldBy } from '../inputs.js';
import { writerOf } from '../output.js';

const ARRAY_TYPES = { float32: Float32Array, uint16: Uint16Array };

/** A layer of pixels in a frame's body, where the layers follow each other. */
interface PackedLayer {
  key: string;
  type: keyof typeof ARRAY_TYPES;
  bytes: number;
}

/** What Python sends back of a result. */
interface Held {
  result: StoredResult;
  layers?: PackedLayer[];
  body?: Uint8Array;
}

/** A result as Python is given it. */
export async function answerWith(result: StoredResult) {
  const own = await presentationOf(result.kind);
  const arrays = (own.layers?.keys ?? []).flatMap((key) =>
    Object.entries((getKey(result, key) ?? {}) as Record<string, Float32Array | Uint16Array>).map(([name, values]) => ({
      key: `${key}.${name}`,
      values,
    })),
  );
  const layers = arrays.map(({ key, values }) => ({
    key,
    type: values instanceof Float32Array ? 'float32' : 'uint16',
    bytes: values.byteLength,
  }));
  return {
    head: { result: withoutLayers(own, result), layers, text: own.text(result), warnings: result.warnings },
    body: Buffer.concat(
      arrays.map(({ values }) => new Uint8Array(values.buffer, values.byteOffset, values.byteLength)),
    ),
  };
}

/** With the layers that came with it, or else with those that are computed again. */
function wholeResult({ result, layers = [], body }: Held): Promise<StoredResult> {
  let whole = migrateResult(result);
  let start = 0;
  for (const { key, type, bytes } of layers) {
    const { buffer } = new Uint8Array(body!.subarray(start, (start += bytes)));
    whole = withKey(whole, key, new ARRAY_TYPES[type](buffer));
  }
  return withLayers(whole);
}

export const SHOWING = {
  load: async ({ path }: { path: string }) => answerWith(await readResult(path)),
  compare: async ({ result, baseline }: Held & { baseline: StoredResult }) => ({
    head: { comparison: compare(result, baseline) },
  }),
  layers: async (held: Held) => answerWith(await wholeResult(held)),
  async table({ result: given, table }: Held & { table?: string }) {
    const result = migrateResult(given);
    return { body: Buffer.from(csvOf(await presentationOf(result.kind), result, table, 'program')) };
  },
  /** All of them, or the one whose name is `only`. An empty name is the first one's. */
  async figures({ only, ...request }: Held & FigureFlags & { only?: string }) {
    const [{ figuresOf, toSvg }, options] = [await import('../../figures.node.js'), renderOptionsOf(request)];
    const all = figuresOf(await wholeResult(request));
    const chosen = only === undefined ? all : [figureNamed(all, only, 'name')];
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
  async save({ path, force, ...held }: Held & { path: string; force?: boolean }) {
    const write = await writerOf(path, {
      kind: migrateResult(held.result).kind,
      inputs: filesHeldBy(held.result),
      force,
    });
    await write(await wholeResult(held));
    return {};
  },
};
