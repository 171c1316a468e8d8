// When a run on Node builds the native kernel for itself.
import { autoBuildNative, mayBuildNative, WORTH_A_BUILD_SECONDS } from '../kernel/native/auto-build.node.js';
import { DEFAULT_KERNEL } from '../kernel/variants.js';
import type { KernelBuilder } from './coordinator.js';
import { isLarge } from './forecast.node.js';

export const NATIVE_BUILDER: KernelBuilder = {
  leastSeconds: WORTH_A_BUILD_SECONDS,
  async mayBuild(kernel, work, options) {
    const onKernel = work.filter(({ study }) => study.usesKernel);
    if (!isLarge(kernel, onKernel)) return false;
    // Each of a queue's workers decides for its own machine.
    return options.queue ? kernel.name === DEFAULT_KERNEL : mayBuildNative(kernel, options.kernel);
  },
  build: autoBuildNative,
};
