import { createReadStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { homedir, userInfo } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import { InputError } from '../errors.js';
import { LIMITS } from './limits.js';
import { scenarioKeysOf } from './resolve.js';
import { hadPolicy, parseScenario, type ScenarioText } from './text.js';

const OPENING_BRACE = 0x7b;

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'part of the path is not a folder',
  EEXIST: 'part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EFBIG: 'the file is too large',
};

/** Why a file operation failed, in words that follow "Cannot read FILE: ". */
export function fileFault(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

/** Makes the handler for a failure to read `path`. */
export const refuseUnreadable =
  (path: string) =>
  (error: unknown): never => {
    throw new InputError(`Cannot read ${path}: ${fileFault(error)}.`);
  };

/** Where compiled kernels and packed paths are kept. */
export function cacheFolder(): string {
  const { MIMOCELL_CACHE: own, XDG_CACHE_HOME: shared } = process.env;
  if (own) return resolve(own);
  if (shared && isAbsolute(shared)) return join(shared, 'mimocell');
  return join(homedir() || userInfo().homedir, process.platform === 'darwin' ? 'Library/Caches' : '.cache', 'mimocell');
}

/** A file's first `length` bytes, or all of a shorter one. */
export async function readStart(path: string, length: number): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  try {
    for await (const chunk of createReadStream(path, { end: length - 1 })) chunks.push(chunk);
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${fileFault(error)}.`);
  }
  return Buffer.concat(chunks);
}

export const decoded = async (bytes: Uint8Array) => (await import('./readers/decode.js')).decode(bytes);

/** A result holds its list and its patterns, and so may be far longer than any scenario that a person writes. */
async function readLongResult(path: string): Promise<ScenarioText | undefined> {
  const found = await stat(path);
  if (!found.isFile() || found.size > LIMITS.resultBytes) return undefined;
  try {
    const result = JSON.parse((await decoded(await readFile(path))).text);
    if (result.format === undefined) return undefined;
    return { scenario: scenarioKeysOf(result.scenario), lineOf: () => undefined, hadPolicy: hadPolicy(result) };
  } catch {
    return undefined;
  }
}

export async function readScenarioText(path: string): Promise<ScenarioText> {
  const bytes = await readStart(path, LIMITS.scenarioBytes + 1);
  if (bytes.length > LIMITS.scenarioBytes) {
    const result = bytes[0] === OPENING_BRACE && (await readLongResult(path));
    if (result) return result;
    throw new InputError(`${path} is too long for a scenario: the limit is ${LIMITS.scenarioBytes} bytes.`);
  }
  const { text, guess } = await decoded(bytes);
  return { ...parseScenario(text, path), guess };
}
