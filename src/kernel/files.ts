import { InputError } from '../errors.js';
import { KERNELS } from './variants.js';

/** Each is written out, so that bundlers find it. */
const FILES: Record<string, () => URL> = {
  simd: () => new URL('../../wasm/simd.wasm', import.meta.url),
  'simd-f64': () => new URL('../../wasm/simd-f64.wasm', import.meta.url),
  'simd-fma': () => new URL('../../wasm/simd-fma.wasm', import.meta.url),
  scalar: () => new URL('../../wasm/scalar.wasm', import.meta.url),
};

/** @param alternative What else would have done as a name. */
export function variantUrl(name: string, alternative = ''): URL {
  if (Object.hasOwn(FILES, name)) return FILES[name]();
  const names = KERNELS.map((variant) => variant.name).join(', ');
  throw new InputError(`There is no kernel ${JSON.stringify(name)}. Use one of ${names}${alternative}.`, 'kernel');
}

/** Loads each name once. One that failed is tried again. */
export function cached<Loaded>(load: (name: string) => Promise<Loaded>): (name: string) => Promise<Loaded> {
  const known = new Map<string, Promise<Loaded>>();
  return (name) => {
    const loading = known.get(name) ?? load(name);
    known.set(name, loading);
    loading.catch(() => known.delete(name));
    return loading;
  };
}
