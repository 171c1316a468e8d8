import { inspectSnapshot, type SnapshotRequest } from './snapshot.js';

onmessage = ({ data }: MessageEvent<SnapshotRequest>) =>
  inspectSnapshot(data).then(postMessage, (error: Error) => postMessage(error.message));
