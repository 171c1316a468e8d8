import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { setFlagsFromString } from 'node:v8';
import { InputError, MimocellError } from '../errors.js';
import { setUpIfMissing } from '../set-up.node.js';
import { compileKernel, isAddonCurrent } from './binary.js';
import { cached, variantUrl } from './files.js';
import { REFERENCE_KERNEL, type Kernel } from './kernel.js';
import { findAddon } from './native/cache.node.js';
import { DEFAULT_KERNEL, NATIVE_KERNEL } from './variants.js';

const MAX_KERNEL_BYTES = 64e6;

export const OUTDATED_TRANSLATION =
  'The native kernel is of older sources than simd. Run "npm run build:kernels", and then "mimocell kernels --build".';

const compile = (name: string, bytes: Buffer<ArrayBuffer>): Promise<Kernel> =>
  compileKernel(name, bytes, createHash('sha256').update(bytes).digest('hex'));

export const BUNDLING_ADVICE =
  'mimocell reads files beside its own code, so it cannot be bundled for Node. Mark it as external: with esbuild, --external:mimocell.';

/** A bundler moves this module into a file of its own, and for CommonJS leaves it no URL at all. */
const isBundled = (): boolean => !/\/kernel\/load\.node\.[jt]s(\?.*)?$/.test(import.meta.url ?? '');

const loadVariant = cached(async (name) => {
  if (!import.meta.url) throw new MimocellError(`The kernel ${name} was not found. ${BUNDLING_ADVICE}`);
  const url = variantUrl(name, ', or the path of a .wasm file');
  if (!isBundled()) await setUpIfMissing(name, url);
  const bytes = await readFile(url).catch(() => {
    if (isBundled()) throw new MimocellError(`The kernel ${name} was not found. ${BUNDLING_ADVICE}`);
    throw new MimocellError(`The kernel ${name} is not built. Install mimocell again, with npm's scripts allowed.`);
  });
  // Node 20 has relaxed SIMD only behind this flag.
  if (name === 'simd-fma' && !WebAssembly.validate(bytes)) setFlagsFromString('--experimental-wasm-relaxed-simd');
  return compile(name, bytes);
});

async function loadFile(path: string): Promise<Kernel> {
  const found = await stat(path).catch(() => undefined);
  if (!found?.isFile()) throw new InputError(`The kernel ${path} is not a file that can be read.`, 'kernel');
  if (found.size > MAX_KERNEL_BYTES)
    throw new InputError(`The kernel ${path} is over the limit of ${MAX_KERNEL_BYTES / 1e6} MB.`, 'kernel');
  return compile(path, await readFile(path));
}

/**
 * By its name in `KERNELS`, or by the path of a user's own build. With no name it is `native` if that has been built, and
 * otherwise `simd`. Where `native` cannot be used, `simd` stands in for it, with a remark that says why.
 */
export async function loadKernel(name?: string): Promise<Kernel> {
  if (name === REFERENCE_KERNEL.name) return REFERENCE_KERNEL;
  if (name !== undefined && name !== NATIVE_KERNEL) return /\.wasm$/i.test(name) ? loadFile(name) : loadVariant(name);
  const [simd, found] = [await loadVariant(DEFAULT_KERNEL), await findAddon()];
  const standIn = (reason: string): Kernel => ({
    ...simd,
    remark: `${reason} This run uses simd, which gives the same results.`,
  });
  if (!('addon' in found)) return found.wasBuilt || name ? standIn(found.reason) : simd;
  const native = { ...simd, name: NATIVE_KERNEL, addon: found.addon };
  return (await isAddonCurrent(native)) ? native : standIn(OUTDATED_TRANSLATION);
}
