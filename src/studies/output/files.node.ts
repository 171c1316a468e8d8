// Any result's way from a file, and to a folder.
import { readFile, stat } from 'node:fs/promises';
import { InputError } from '../../errors.js';
import type { FolderOptions, FolderPlan } from '../../output/output-folder.node.js';
import { OutputFolder } from '../../output/output-folder.node.js';
import { isFileOfReport, recordName } from '../../output/presentation.js';
import { copyOf } from '../../runtime/arguments.js';
import { isCheckpoint } from '../../runtime/storage/checkpoint-file.node.js';
import { readCheckpoint } from '../../runtime/storage/checkpoint.node.js';
import { decoded, fileFault } from '../../scenario/file.node.js';
import { LIMITS } from '../../scenario/limits.js';
import { getKey } from '../../scenario/tree.js';
import { migrateResult } from '../migrations.js';
import type { StoredResult } from './presentations.js';
import { parseResult, presentationOf } from './presentations.js';

/** The result in a JSON file, or that of a checkpoint's finished batches. Its `kind` says what it is. */
export async function readResult(path: string): Promise<StoredResult> {
  const unreadable = (error: unknown): never => {
    throw new InputError(`Cannot read ${path}: ${fileFault(error)}.`);
  };
  const status = await stat(path).catch(unreadable);
  if (status.isFile() && (await isCheckpoint(path))) return readCheckpoint(path);
  if (status.isCharacterDevice()) throw new InputError(`Cannot read ${path}: it is a device, not a file.`);
  if (status.size > LIMITS.resultBytes) {
    throw new InputError(`${path} is too long for a result: the limit is ${LIMITS.resultBytes / 1e6} MB.`);
  }
  return parseResult((await decoded(await readFile(path).catch(unreadable))).text, path);
}

/** The result with any layers that its JSON lacks, which are computed again. */
export async function withLayers(result: StoredResult, control: LayerControl = {}): Promise<StoredResult> {
  const { layers } = presentationOf(result);
  if (!layers || getKey(result, layers.keys[0])) return result;
  return layers.restore(result, async ({ scenario, ...options }: any) =>
    (await import('../map/map.node.js')).coverageMap(scenario, { ...options, ...control }),
  );
}
type LayerControl = { signal?: AbortSignal };

/** Whether the text is that of a result of this kind, from any release. */
export function isResultOf(kind: string, text: string): boolean {
  try {
    const stored = JSON.parse(text);
    return Boolean(stored.format && stored.version) && migrateResult(stored).kind === kind;
  } catch {
    return false;
  }
}

/** @param withData False where the folder's JSON is this result already. */
export function reportPlan(kind: string, withData = true): FolderPlan {
  const own = presentationOf({ kind });
  return {
    kind,
    mayWrite: (name) => isFileOfReport(own, name) && (withData || name !== recordName(own)),
    witnesses: [recordName(own)],
    isWitness: (text) => isResultOf(kind, text),
  };
}

/** Returns the files' paths. */
export async function writeInto(output: OutputFolder, result: StoredResult, withData = true): Promise<string[]> {
  const { drawingOf } = await import('./drawings.js');
  const { fillFolder } = await import('../../output/figures/report.node.js');
  return fillFolder({ ...presentationOf(result), ...drawingOf(result) }, result, output, withData);
}

/**
 * Writes the data, the figures and `report.html` of any result into a folder, and returns the files' paths. Without
 * `force`, it replaces only what mimocell wrote there for the same kind of result.
 */
export async function writeReport(given: StoredResult, folder: string, options: FolderOptions = {}): Promise<string[]> {
  const result = migrateResult(copyOf(given));
  const { force = false, ...unknown } = options;
  if (typeof force !== 'boolean' || Object.keys(unknown).length > 0)
    throw new InputError('writeReport has one option, force, which is true or false.', 'force');
  const output = await OutputFolder.open(folder, reportPlan(result.kind), { force });
  return writeInto(output, await withLayers(result));
}
