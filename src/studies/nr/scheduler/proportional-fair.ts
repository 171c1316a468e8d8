// Proportional fairness maximises Σ log R by weighing each rate with 1 / R (Viswanath, Tse and Laroia, IEEE Trans. Inf. Theory 48, 2002).
import type { Candidate } from './requests.js';
import { weightedScheduler } from './scheduler.js';

export const proportionalFairWeight = ({ meanBitsPerSlot }: Candidate): number => 1 / meanBitsPerSlot;

export const proportionalFair = weightedScheduler({ name: 'proportional-fair', weight: proportionalFairWeight });
