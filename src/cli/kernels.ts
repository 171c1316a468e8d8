import type { Command } from 'commander';
import { findAddon } from '../kernel/native/cache.node.js';
import { cacheFolder } from '../scenario/file.node.js';
import type { InstructionSet } from '../kernel/native/instruction-sets.js';
import { ownInstructionSet } from '../kernel/native/processor.node.js';
import { DEFAULT_KERNEL, KERNELS, NATIVE_KERNEL } from '../kernel/variants.js';
import { columns } from '../output/text-table.js';
import { printLine } from './print.js';
import { Interrupted, withSignals, type StopSignal } from './signals.js';

const NATIVE_DESCRIPTION = "simd compiled for this processor's own vectors, with the same results";

async function build(): Promise<void> {
  const { buildNative } = await import('../kernel/native/build.node.js');
  const controller = new AbortController();
  const stop = (signal: StopSignal): void => controller.abort(new Interrupted(signal));
  const announce = ({ name }: InstructionSet): void =>
    console.error(`Compiling the native kernel for ${name}, into ${cacheFolder()}. This can take a minute.`);
  const { path, wasCached } = await withSignals(stop, async () => {
    try {
      return await buildNative({ signal: controller.signal, onStart: announce });
    } finally {
      controller.signal.throwIfAborted();
    }
  });
  console.error(`${wasCached ? 'The native kernel is already built:' : 'Built'} ${path}. Runs now use it by default.`);
}

async function nativeState() {
  const found = await findAddon();
  if ('addon' in found) return { state: 'built', ...found.addon };
  return {
    state: !ownInstructionSet() ? 'unsupported' : found.wasBuilt ? 'unusable' : 'not built',
    reason: found.reason,
  };
}

async function list(json?: boolean): Promise<void> {
  const native = await nativeState();
  const usual = 'path' in native ? NATIVE_KERNEL : DEFAULT_KERNEL;
  const kernels = [...KERNELS, { name: NATIVE_KERNEL, description: NATIVE_DESCRIPTION, ...native }].map((kernel) => ({
    ...kernel,
    default: kernel.name === usual,
  }));
  if (json) return printLine(JSON.stringify({ kernels }, null, 2));
  const rows = kernels.map((kernel) => [kernel.name + (kernel.default ? ' (default)' : ''), kernel.description]);
  const state =
    'path' in native
      ? `The native kernel is built for ${native.instructions}, with ${native.lanes} snapshots at a time: ${native.path}`
      : native.reason;
  printLine(`${columns(rows, 2)}\n\n${state}`);
}

export function addKernels(program: Command): void {
  program
    .command('kernels')
    .description('list the kernel variants, or build the native one')
    .option(
      '--build',
      "compile the native kernel with the system's C compiler, into $MIMOCELL_CACHE or the user's cache",
    )
    .option('--json', 'print the list as JSON')
    .action(async (flags: { build?: boolean; json?: boolean }) => {
      if (flags.build) await build();
      if (flags.json || !flags.build) await list(flags.json);
    });
}
