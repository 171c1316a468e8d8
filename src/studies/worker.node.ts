// What each of Node's worker threads runs.
import { readFile } from 'node:fs/promises';
import { parentPort, workerData } from 'node:worker_threads';
import { startWorker } from '../runtime/executors/node/pool-worker.js';
import type { PolicyHost } from './nr/engine.js';
import { STUDIES, studyKind } from './registry.js';

const host: PolicyHost = {
  read: (url) => readFile(url),
  openPolicy: async (...details) => (await import('./nr/policy/policy.node.js')).openPolicy(...details),
};
const { ENGINE } = await STUDIES[studyKind(workerData.kind)].engine();
const port = parentPort!;
port.on('message', await startWorker(workerData, (news) => port.postMessage(news), ENGINE, host));
