// The user's cache of compiled kernels. An add-on's name holds a hash of its sources and its instruction set, so unlike
// machines and other releases can share the folder. The name holds a hash of its own bytes too, which is checked before
// it is loaded. Anyone can compute those hashes, so an add-on is also loaded only if no other user can write it.
import { createHash } from 'node:crypto';
import { chmod, constants, mkdir, readdir, readFile, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { cacheFolder } from '../../scenario/file.node.js';
import type { Kernel } from '../kernel.js';
import { loadAddon } from './addon.js';
import { buildHash } from './compile.node.js';
import type { InstructionSet } from './instruction-sets.js';
import { ownInstructionSet } from './processor.node.js';

export type Addon = NonNullable<Kernel['addon']>;

/** `wasBuilt` is whether the cache holds any add-on, so that the user expects it to be used. */
export type Lookup = { addon: Addon } | { reason: string; wasBuilt: boolean };

const BUILD_AGAIN = 'Run "mimocell kernels --build".';
const HASH_DIGITS = 20;

export const prefixOf = async (set: InstructionSet): Promise<string> =>
  `kernel-${set.name}-${(await buildHash(set)).slice(0, HASH_DIGITS)}-`;

const suffixOf = (bytes: Buffer): string =>
  `${createHash('sha256').update(bytes).digest('hex').slice(0, HASH_DIGITS)}.node`;

async function cachedNames(): Promise<string[]> {
  try {
    return (await readdir(cacheFolder())).filter((name) => /^kernel-.*\.node$/.test(name));
  } catch {
    // No folder, or no home to have one in.
    return [];
  }
}

export const addonAt = (path: string, { name, lanes }: InstructionSet): Addon => ({ path, lanes, instructions: name });

/** In a folder with this bit, such as /tmp, only a file's owner can replace it. */
const STICKY = 0o1000;

/** How another user could change this file, or what this folder holds, if one could. */
export async function exposureOf(path: string): Promise<string | undefined> {
  const status = await stat(path);
  if (status.uid !== 0 && status.uid !== process.geteuid?.())
    return `${path} belongs to another user. Name a folder of your own in MIMOCELL_CACHE`;
  const isShared = status.mode & (constants.S_IWGRP | constants.S_IWOTH);
  if (!isShared || (status.isDirectory() && status.mode & STICKY)) return undefined;
  return status.isDirectory()
    ? `other users can write to ${path}. Take that right away with chmod go-w, or name another folder in MIMOCELL_CACHE`
    : `other users can write to ${path}. ${BUILD_AGAIN.slice(0, -1)}`;
}

/** The cache's folder, made so that only its owner can write to it. */
export async function makeCacheFolder(): Promise<string> {
  await mkdir(cacheFolder(), { recursive: true, mode: 0o755 });
  return cacheFolder();
}

/** Why an add-on cannot be used, if it cannot. */
async function faultOf(path: string): Promise<string | undefined> {
  const file = await realpath(path).catch(() => undefined);
  for (const place of file ? [cacheFolder(), dirname(file), file] : []) {
    const exposure = await exposureOf(place).catch(() => `${place} cannot be examined`);
    if (exposure) return `The native kernel is not loaded, since ${exposure}.`;
  }
  const bytes = await readFile(path).catch(() => undefined);
  if (!bytes || !path.endsWith(suffixOf(bytes))) return `The native kernel ${path} is damaged. ${BUILD_AGAIN}`;
  try {
    return 'run' in loadAddon(path) ? undefined : 'This processor lacks the instructions of the native kernel.';
  } catch (error) {
    return `The native kernel cannot be loaded (${(error as Error).message}). ${BUILD_AGAIN}`;
  }
}

/** Add-ons that have been checked and loaded, by their paths. */
const loaded = new Map<string, Addon>();

/** The add-on for this release and this processor. */
export async function findAddon(set = ownInstructionSet()): Promise<Lookup> {
  const names = await cachedNames();
  const wasBuilt = names.length > 0;
  if (!set) return { reason: 'The native kernel needs Linux or macOS, and AVX2, AVX-512 or NEON.', wasBuilt };
  // A clone has no translation to C until it first builds the native kernel.
  const prefix = wasBuilt && (await prefixOf(set).catch(() => undefined));
  if (!prefix) return { reason: `The native kernel is not built. ${BUILD_AGAIN}`, wasBuilt: false };

  const built = names.some((name) => name.startsWith(`kernel-${set.name}-`))
    ? 'another version of mimocell'
    : 'another kind of processor';
  let reason = `The native kernel was built for ${built}. ${BUILD_AGAIN}`;
  for (const path of names.filter((name) => name.startsWith(prefix)).map((name) => join(cacheFolder(), name))) {
    const fault = loaded.has(path) ? undefined : await faultOf(path);
    if (fault) reason = fault;
    else return { addon: loaded.get(path) ?? loaded.set(path, addonAt(path, set)).get(path)! };
  }
  return { reason, wasBuilt };
}

/** Moves a new add-on, which must be on the cache's file system, into the cache, in place of any faulty one of the same sources. */
export async function storeAddon(built: string, set: InstructionSet): Promise<string> {
  const prefix = await prefixOf(set);
  const name = prefix + suffixOf(await readFile(built));
  await makeCacheFolder();
  await chmod(built, 0o755);
  await rename(built, join(cacheFolder(), name));
  // A sound one was built at the same time by another run, which may be about to load it.
  for (const other of (await cachedNames()).filter((other) => other.startsWith(prefix) && other !== name))
    if (await faultOf(join(cacheFolder(), other))) await rm(join(cacheFolder(), other), { force: true });
  return join(cacheFolder(), name);
}
