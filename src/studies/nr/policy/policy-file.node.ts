// A policy's file: whether it can be one, and the hash by which a checkpoint and a result know it.
import { init, parse } from 'es-module-lexer';
import { createHash } from 'node:crypto';
import { readFile, realpath } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { InputError } from '../../../errors.js';
import { fileFault } from '../../../scenario/file.node.js';
import { BUILT_IN, type PolicySource } from './choices.js';
import { POLICY_STEPS, type PolicyStep } from './contract.js';

const EXPORT = 'export default function decide({ slot, sector, users }) { … }';

export const exportOf = (step: PolicyStep): string => (step === 'decide' ? 'default' : step);

/** A module's exports, and what it imports by a relative path. Node reports a mistake in the syntax better, when it loads the module. */
function outlineOf(text: string): { imports: string[]; exports: string[] } {
  try {
    const [imports, exports] = parse(text);
    return {
      imports: imports.flatMap(({ n: name }) => (name && /^\.\.?\//.test(name) ? [name] : [])),
      exports: exports.map(({ n: name }) => name),
    };
  } catch {
    return { imports: [], exports: ['default'] };
  }
}

function stepsOf(path: string, exports: string[]): PolicyStep[] {
  const steps = POLICY_STEPS.filter((step) => exports.includes(exportOf(step)));
  if (exports.includes('decide') && !steps.includes('decide'))
    throw new InputError(`The policy ${path} must export decide as the default: export default decide.`, 'policy');
  if (steps.length > 0) return steps;
  const advice = `It must export any of report, weigh and adapt by name, or have: ${EXPORT}`;
  throw new InputError(`The policy ${path} exports no step. ${advice}`, 'policy');
}

/** Of a module and the files that it imports by relative paths, whatever their line endings. Packages are left out. */
export async function hashOfModule(url: string): Promise<string> {
  await init;
  const [hash, urls] = [createHash('sha256'), new Set([url])];
  for (const own of urls) {
    const text = await readFile(new URL(own), 'utf8').catch(() => '');
    hash.update(`${text.replaceAll('\r\n', '\n')}\0`);
    for (const name of outlineOf(text).imports) urls.add(new URL(name, own).href);
  }
  return hash.digest('hex').slice(0, 16);
}

/** It reads the file, and runs none of it. */
export async function findPolicy(given: string): Promise<PolicySource> {
  const path = given.startsWith('file:') ? fileURLToPath(given) : given;
  const text = await readFile(path, 'utf8').catch((error) => {
    const advice = path.includes(',')
      ? ' Give --policy once for each.'
      : extname(path)
        ? ''
        : ` The engine's own rule is ${BUILT_IN}.`;
    throw new InputError(`Cannot read the policy ${path}: ${fileFault(error)}.${advice}`, 'policy');
  });
  if (extname(path) === '.py')
    throw new InputError(`The policy ${path} is Python. Give its function to mimocell.simulate in Python.`, 'policy');
  if (!['.mjs', '.js'].includes(extname(path)) || !/\bexport\b/.test(text))
    throw new InputError(`The policy ${path} must be an ES module, in a .mjs file, with: ${EXPORT}`, 'policy');
  const url = pathToFileURL(await realpath(path)).href;
  await init;
  return { name: basename(path), url, hash: await hashOfModule(url), steps: stepsOf(path, outlineOf(text).exports) };
}
