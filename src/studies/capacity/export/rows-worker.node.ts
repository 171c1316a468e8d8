// What each of an export's threads runs. It answers a task with its rows, or with a refusal.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../../errors.js';
import { rowsComputer } from './rows.js';

const [port, compute] = [parentPort!, await rowsComputer(workerData)];
port.on('message', (task) => {
  try {
    const rows = compute(task);
    port.postMessage(
      rows,
      rows.map(({ buffer }) => buffer as ArrayBuffer),
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    port.postMessage({ message: error.message, key: error.key });
  }
});
