// The greatest sum of rates, whoever gets them.
import { weightedScheduler } from './scheduler.js';

export const maxRate = weightedScheduler({ name: 'max-rate', weight: () => 1 });
