// Any result's way from a file, and to a folder.
import { readFile, stat } from 'node:fs/promises';
import { InputError } from '../../errors.js';
import type { FolderOptions, FolderPlan } from '../../output/output-folder.node.js';
import { OutputFolder } from '../../output/output-folder.node.js';
import type { Presentation } from '../../output/presentation.js';
import { isFileOfReport, recordName } from '../../output/presentation.js';
import { copyOf } from '../../runtime/arguments.js';
import { runSpec } from '../../runtime/coordinator.js';
import { isCheckpoint } from '../../runtime/storage/checkpoint-file.node.js';
import { readCheckpoint } from '../../runtime/storage/checkpoint.node.js';
import type { RunOptions } from '../../runtime/options.js';
import { decoded, refuseUnreadable } from '../../scenario/file.node.js';
import { LIMITS } from '../../scenario/limits.js';
import { getKey } from '../../scenario/tree.js';
import { migrateResult } from '../migrations.js';
import { NODE } from '../platform.node.js';
import type { StoredResult } from '../registry.js';
import { findStudy, presentationOf } from '../registry.js';
import { checkedResult, isResultOf, storedResult } from './stored.js';

/** The result in a JSON file, or that of a checkpoint's finished batches. Its `kind` says what it is. */
export async function readResult(path: string): Promise<StoredResult> {
  const unreadable = refuseUnreadable(path);
  const status = await stat(path).catch(unreadable);
  if (status.isFile() && (await isCheckpoint(path))) return readCheckpoint(path, findStudy);
  if (status.isCharacterDevice()) throw new InputError(`Cannot read ${path}: it is a device, not a file.`);
  if (status.size > LIMITS.resultBytes) {
    throw new InputError(`${path} is too long for a result: the limit is ${LIMITS.resultBytes / 1e6} MB.`);
  }
  const result = storedResult((await decoded(await readFile(path).catch(unreadable))).text, path);
  return checkedResult(await presentationOf(result.kind, path), result, path);
}

/** The result with any layers that its JSON lacks, which are computed again. */
export async function withLayers(result: StoredResult, options: RunOptions<unknown> = {}): Promise<StoredResult> {
  const { layers } = await presentationOf(result.kind);
  if (!layers || getKey(result, layers.keys[0])) return result;
  return layers.restore(result, (spec) => runSpec(NODE, spec, options));
}

/** @param withData False where the folder's JSON is this result already. */
export function reportPlan(own: Presentation<StoredResult>, withData = true): FolderPlan {
  const { kind } = own;
  return {
    kind,
    mayWrite: (name) => isFileOfReport(own, name) && (withData || name !== recordName(own)),
    witnesses: [recordName(own)],
    isWitness: (text) => isResultOf(kind, text),
  };
}

/** Returns the files' paths. */
export async function writeInto(output: OutputFolder, result: StoredResult, withData = true): Promise<string[]> {
  const own = await presentationOf(result.kind);
  const { fillFolder } = await import('../../output/figures/report.node.js');
  return fillFolder({ ...own, ...(await own.drawing()) }, result, output, withData);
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
  const output = await OutputFolder.open(folder, reportPlan(await presentationOf(result.kind)), { force });
  return writeInto(output, await withLayers(result));
}
