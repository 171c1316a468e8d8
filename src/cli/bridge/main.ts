// The process behind the Python package. It carries out the request in its first frame, and lasts until its input ends.
import { BroadcastChannel } from 'node:worker_threads';
import { toFailure } from '../../runtime/executors/failure.js';
import type { Progress } from '../../runtime/options.js';
import { removeTemporaryFiles } from '../../runtime/storage/files.node.js';
import { answer } from './calls.js';
import { readFrames, writeFrame, type Frame } from './frames.js';
import { RELAY_CHANNEL } from './relay.js';

const send = (head: object, body?: Uint8Array): void => writeFrame(process.stdout, head, body);

function leave(): never {
  removeTemporaryFiles();
  process.exit();
}

process.stdout.on('error', leave);

const relay = new BroadcastChannel(RELAY_CHANNEL);
relay.onmessage = (event) => {
  const { head, body } = event.data as Frame;
  send(head, body);
};

const listeners = {
  onWarning: (message: string) => send({ kind: 'warning', warnings: [message] }),
  onProgress: ({ done, total, likelyTotal = total }: Progress<unknown>) =>
    send({ kind: 'progress', done, total: likelyTotal }),
};

const frames = readFrames(process.stdin);
const { value: request } = await frames.next();
if (!request) leave();
answer(request, listeners).then(
  ({ head, body }) => send({ kind: 'answer', ...head }, body),
  (error: Error) => send({ kind: 'failure', ...toFailure(error) }),
);
for await (const frame of frames) relay.postMessage(frame);
leave();
