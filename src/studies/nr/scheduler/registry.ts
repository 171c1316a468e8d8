import * as list from './list.js';
import type { Scheduler } from './scheduler.js';

export type SchedulerName = (typeof list)[keyof typeof list]['name'];

export const SCHEDULER_NAMES: SchedulerName[] = Object.values(list).map(({ name }) => name);

export const schedulerNamed = (name: string): Scheduler =>
  Object.values(list).find((scheduler) => scheduler.name === name)!;
