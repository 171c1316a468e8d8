// What each of Node's worker threads runs.
import { parentPort, workerData } from 'node:worker_threads';
import { NODE_HOST } from '../runtime/executors/node/host.node.js';
import { startWorker } from '../runtime/executors/node/pool-worker.js';
import type { PolicyHost } from './nr/engine.js';
import { STUDIES, studyKind } from './registry.js';

const host: PolicyHost = {
  ...NODE_HOST,
  openPolicy: async (...details) => (await import('./nr/policy/policy.node.js')).openPolicy(...details),
};
const { ENGINE } = await STUDIES[studyKind(workerData.kind)].engine();
const port = parentPort!;
port.on('message', await startWorker(workerData, (news) => port.postMessage(news), ENGINE, host));
