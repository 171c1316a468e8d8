import { answerWith } from '../ask-worker.js';
import { inspectSnapshot } from './snapshot.js';

answerWith(inspectSnapshot);
