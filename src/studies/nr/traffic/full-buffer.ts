import type { TrafficModel } from './model.js';

export const fullBuffer = { name: 'full-buffer', label: 'full buffers' } as const satisfies TrafficModel;
