import { readFile, stat } from 'node:fs/promises';
import { InputError } from '../errors.js';
import { isCheckpoint } from '../runtime/storage/checkpoint-file.node.js';
import { readCheckpoint } from '../runtime/storage/checkpoint.node.js';
import { decoded, fileFault } from '../scenario/file.node.js';
import { LIMITS } from '../scenario/limits.js';
import { findStudy } from '../studies/registry.js';
import { parseResult } from './result-file.js';
import type { StoredResult } from './stored-result.js';

/** The result in a JSON file, or that of a checkpoint's finished batches. Its `kind` says what it is. */
export async function readResult(path: string): Promise<StoredResult> {
  const unreadable = (error: unknown): never => {
    throw new InputError(`Cannot read ${path}: ${fileFault(error)}.`);
  };
  const status = await stat(path).catch(unreadable);
  if (status.isFile() && (await isCheckpoint(path))) return readCheckpoint(path, findStudy);
  if (status.isCharacterDevice()) throw new InputError(`Cannot read ${path}: it is a device, not a file.`);
  if (status.size > LIMITS.resultBytes) {
    throw new InputError(`${path} is too long for a result: the limit is ${LIMITS.resultBytes / 1e6} MB.`);
  }
  return parseResult((await decoded(await readFile(path).catch(unreadable))).text, path);
}
