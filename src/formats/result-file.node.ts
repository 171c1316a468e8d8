import { readFile, stat } from 'node:fs/promises';
import { InputError } from '../errors.js';
import type { Optimum } from '../optimize/optimum.js';
import { isCheckpoint, readCheckpoint } from '../storage/checkpoint.node.js';
import type { Result, SweepResult } from '../results/result.js';
import { fileFault } from '../scenario/file.node.js';
import { LIMITS } from '../scenario/limits.js';
import { decodeText } from '../scenario/text.js';
import { parseResult, type Stored } from './result-file.js';

/** The result in a JSON file, or that of a checkpoint's finished batches. */
export function readResult<Own extends Stored = Result | SweepResult | Optimum>(path: string): Promise<NoInfer<Own>>;
export function readResult(path: string): Promise<Result | SweepResult | Optimum>;
export async function readResult(path: string): Promise<Stored> {
  const unreadable = (error: unknown): never => {
    throw new InputError(`Cannot read ${path}: ${fileFault(error)}.`);
  };
  const status = await stat(path).catch(unreadable);
  if (status.isFile() && (await isCheckpoint(path))) return readCheckpoint(path);
  if (status.isCharacterDevice()) throw new InputError(`Cannot read ${path}: it is a device, not a file.`);
  if (status.size > LIMITS.resultBytes) {
    throw new InputError(`${path} is too long for a result: the limit is ${LIMITS.resultBytes / 1e6} MB.`);
  }
  return parseResult<Stored>(decodeText(await readFile(path).catch(unreadable)), path);
}
