// A compiled kernel: checking it, and instantiating it on a memory.
import { instantiateSync } from '@assemblyscript/loader';
import { InputError } from '../errors.js';
import { interfaceHash } from './bridge/interface.js';
import type { Kernel } from './kernel.js';
import { createMemory, HEAP_BASE } from './memory.js';
import { bindAddon } from './native/addon.js';

/** The exports of assembly/index.ts. Blocks, scratch and workspaces are passed as addresses. */
export type KernelExports = {
  interfaceHash(): number;
  sourceHash(): number;
  heapBase(): number;
  operationCount(): number;
  scratchBytes(job: number, scratch: number, room: number): number;
  openWorkspace(job: number, scratch: number): number;
  run(workspace: number, job: number, firstSnapshot: number): number;
  recomputedCount(workspace: number): number;
  inspect(workspace: number, job: number, inspection: number): number;
  linkScratchBytes(link: number, scratch: number, room: number): number;
  linkRates(link: number, scratch: number): number;
};

export interface KernelInstance {
  memory: WebAssembly.Memory;
  exports: KernelExports;
}

/** Here and in the rest of this folder, a kernel is a compiled one. `reference` has a backend of its own. */
export async function instantiateKernel(
  { module, addon }: Kernel,
  memory: WebAssembly.Memory,
): Promise<KernelInstance> {
  if (addon) return { memory, exports: bindAddon(addon.path, memory) as KernelExports };
  // The loader's other function looks for a Response, and so makes Node load all of fetch.
  return { memory, exports: instantiateSync<KernelExports>(module!, { env: { memory } }).exports };
}

/** Memories are scarce, so each kernel keeps one for measuring jobs until that is too small. */
const workbenches = new WeakMap<object, { bytes: number; instance: Promise<KernelInstance> }>();

/** An instance with at least `bytes` of memory, which is the caller's until it next awaits. */
export function workbenchOf(kernel: Kernel, bytes: number): Promise<KernelInstance> {
  const owner = kernel.addon ?? kernel.module!;
  let workbench = workbenches.get(owner);
  if (!workbench || workbench.bytes < bytes) {
    workbench = { bytes: 2 * bytes, instance: instantiateKernel(kernel, createMemory(2 * bytes)) };
    workbenches.set(owner, workbench);
  }
  return workbench.instance;
}

/** Whether a kernel's add-on was translated from the sources of its module. In a clone, one may be rebuilt without the other. */
export async function isAddonCurrent(kernel: Kernel): Promise<boolean> {
  const hashes = [kernel, { ...kernel, addon: undefined }].map(async (own) => {
    const { exports } = await workbenchOf(own, HEAP_BASE);
    return [exports.interfaceHash(), exports.sourceHash()].join();
  });
  return (await hashes[0]) === (await hashes[1]);
}

const REBUILD = "Build it from this release's assembly folder.";

const unusable = (name: string, why: string) => new InputError(`The kernel ${name} cannot be used: ${why}`, 'kernel');

export const otherBlocksError = (name: string): InputError =>
  unusable(name, `it was built for other blocks. ${REBUILD}`);

/** @param hash The binary's SHA-256. */
export async function compileKernel(name: string, bytes: BufferSource, hash: string): Promise<Kernel> {
  const refusal = (why: string) => unusable(name, why);
  const module = await WebAssembly.compile(bytes).catch((error: Error) => {
    if (name === 'simd-fma') throw refusal('this JavaScript engine lacks relaxed SIMD. Use simd.');
    throw refusal(`it is not WebAssembly that this engine runs (${error.message}).`);
  });
  if (!WebAssembly.Module.exports(module).some((entry) => entry.name === 'interfaceHash'))
    throw refusal(`it does not export interfaceHash. ${REBUILD}`);

  const kernel = { name, hash, module };
  const { exports } = await workbenchOf(kernel, 2 * HEAP_BASE).catch((error: Error) => {
    throw refusal(`it must import one shared memory and nothing else (${error.message}).`);
  });
  if (exports.interfaceHash() !== interfaceHash()) throw otherBlocksError(name);
  if (exports.heapBase() > HEAP_BASE) throw refusal(`its constants take more than ${HEAP_BASE} bytes.`);
  return kernel;
}
