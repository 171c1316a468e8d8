// What each of Node's worker threads runs.
import { parentPort, workerData } from 'node:worker_threads';
import { startWorker } from './pool-worker.js';

const port = parentPort!;
port.on('message', await startWorker(workerData, (length) => port.postMessage(length)));
