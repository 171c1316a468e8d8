// What each of Node's worker threads runs.
import { parentPort, workerData } from 'node:worker_threads';
import type { PolicyOpener } from '../../../studies/nr/policy/opener.js';
import { startWorker } from './pool-worker.js';

const port = parentPort!;
const openPolicy: PolicyOpener = async (...details) =>
  (await import('../../../studies/nr/policy/policy.node.js')).openPolicy(...details);
port.on('message', await startWorker(workerData, (length) => port.postMessage(length), openPolicy));
