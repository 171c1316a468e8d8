import { answerWith } from '../../runtime/ask-worker.js';
import { inspectSnapshot } from './snapshot.js';

answerWith(inspectSnapshot);
