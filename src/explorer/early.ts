// A small script that runs before the page's own, so that the workers and the kernel load while that does.
import { loadKernel } from '../kernel/load.browser.js';
import { DEFAULT_KERNEL } from '../kernel/variants.js';
import { POOLS } from '../studies/workers.browser.js';

/** A first estimate needs few, and more would slow the page's own start. */
const EARLY_WORKERS = 2;

POOLS.capacity.startWorkers(Math.min(navigator.hardwareConcurrency || 1, EARLY_WORKERS));
// The first run reports a failure.
loadKernel(DEFAULT_KERNEL).catch(() => {});
