import { REFERENCE_KERNEL, type Kernel } from './kernel.js';
export const loadKernel = async (_: string): Promise<Kernel> => REFERENCE_KERNEL;
