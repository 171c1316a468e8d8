// What each of a map's threads runs.
import { parentPort, workerData } from 'node:worker_threads';
import { stripComputer } from './strip.js';

const [port, compute] = [parentPort!, stripComputer(workerData)];
port.on('message', (task) => port.postMessage(compute(task)));
