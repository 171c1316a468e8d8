// What each of an export's threads runs.
import { parentPort, workerData } from 'node:worker_threads';
import { answerWith } from '../../../runtime/ask-worker.js';
import { rowsComputer } from './rows.node.js';

answerWith(await rowsComputer(workerData), parentPort!, (rows) => rows.map(({ buffer }) => buffer as ArrayBuffer));
