// The Web Worker of `linkCapacity`.
import { computeRates } from '../../kernel/link-rates.js';
import { answerWith } from '../../runtime/ask-worker.js';

answerWith((question: Parameters<typeof computeRates>) => computeRates(...question));
