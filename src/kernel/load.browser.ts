import { MimocellError } from '../errors.js';
import { compileKernel } from './binary.js';
import { cached, variantUrl } from './files.js';
import { REFERENCE_KERNEL, type Kernel } from './kernel.js';

/** Browsers hash only on https and localhost. */
async function hashOf(bytes: ArrayBuffer): Promise<string> {
  if (!crypto.subtle) return 'unknown';
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes));
  return [...digest].map((byte) => byte.toString(16).padStart(2, '0')).join('');
}

export const loadKernel = cached(async (name): Promise<Kernel> => {
  if (name === REFERENCE_KERNEL.name) return REFERENCE_KERNEL;
  const url = variantUrl(name);
  const response = await fetch(url).catch(() => undefined);
  if (!response?.ok) throw new MimocellError(`The kernel could not be fetched from ${url.href}.`);
  const bytes = await response.arrayBuffer();
  return compileKernel(name, bytes, await hashOf(bytes));
});
