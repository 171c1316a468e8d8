// The runtime on Node, with the studies that it may meet in a checkpoint, on a queue or on a thread.
import { chooseKernel, loadPortableKernel } from '../runtime/executors/node/choose-kernel.node.js';
import { loadTerrains } from '../runtime/executors/node/host.node.js';
import { createNodeExecutor, startThread } from '../runtime/executors/node/threads.node.js';
import { forecastIfLarge } from '../runtime/forecast.node.js';
import { NATIVE_BUILDER } from '../runtime/native-builder.node.js';
import type { WorkerPlatform } from '../runtime/queue/worker-connection.node.js';
import type { StudyPlatform } from './jobs.js';
import { findStudy } from './registry.js';

export const NODE: StudyPlatform & WorkerPlatform = {
  findStudy,
  loadTerrains,
  startThread: (workerData) => startThread('./worker.node', import.meta.url, workerData),
  // A queue's workers choose between `native` and `simd` themselves.
  chooseKernel: (stages, { kernel, threads, queue }) =>
    queue ? loadPortableKernel(kernel) : chooseKernel(kernel, stages, threads),
  createExecutor: (...details) => createNodeExecutor(NODE.startThread, ...details),
  openCheckpoint: async (path, identity, signal) =>
    (await import('../runtime/storage/checkpoint.node.js')).openCheckpoint(path, identity, findStudy, signal),
  openQueue: async (...details) => (await import('../runtime/queue/executor.node.js')).openQueue(...details),
  findPolicy: async (path) => (await import('./nr/policy/policy-file.node.js')).findPolicy(path),
  forecast: (...details) => forecastIfLarge(NODE, ...details),
  builder: NATIVE_BUILDER,
};
