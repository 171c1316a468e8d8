import * as list from './list.js';
import type { TrafficModel } from './model.js';

export type TrafficName = (typeof list)[keyof typeof list]['name'];

export const TRAFFIC_NAMES: TrafficName[] = Object.values(list).map(({ name }) => name);

export const trafficNamed = (name: string): TrafficModel => Object.values(list).find((model) => model.name === name)!;
