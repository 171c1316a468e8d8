export const DEFAULT_KERNEL = 'simd';

/** Node uses it in place of the default once it is built. Browsers do not have it. */
export const NATIVE_KERNEL = 'native';

/** All but `reference` are targets of asconfig.json. */
export const KERNELS = [
  {
    name: 'simd',
    description: 'Four snapshots at a time in single precision; those that need it again in double precision',
  },
  { name: 'simd-f64', description: 'Two snapshots at a time, in double precision throughout' },
  {
    name: 'simd-fma',
    description: 'simd with fused multiply-adds (relaxed SIMD); its last bits depend on the machine',
  },
  { name: 'scalar', description: 'simd without vector instructions' },
  { name: 'reference', description: 'Plain double-precision TypeScript, to read beside the equations; slow' },
] as const;

/** The name of the kernel whose bits this one has. */
export const kernelFamily = (name: string): string => (name === NATIVE_KERNEL ? DEFAULT_KERNEL : name);
