// The rival ways to sum the interference, against the kernel's own choice among them.
import type { JobOptions } from '../src/kernel/blocks/job.js';
import type { Scenario } from '../src/scenario/schema.js';
import { costOver } from './costs.js';
import type { Figure } from './figure.js';
import { NONE, sized } from './workload.js';

const RIVALS: Record<string, JobOptions> = {
  'direct DFT on every sub-band': { summation: 'direct', interpolation: false },
  'direct DFT on a grid': { summation: 'direct' },
  'path pairs on every sub-band': { summation: 'path-pairs', interpolation: false },
  'path pairs on a grid': { summation: 'path-pairs' },
};

const SCENARIOS: Record<string, Scenario> = {
  '2 × 2': sized(2, 2),
  '8 × 8': sized(8, 8),
  '24 paths, 2 × 8': sized(2, 8, { ...NONE, channel: { paths: 24 } }),
  '38.901-uma': { ...NONE, environment: '38.901-uma' },
};

export async function measure(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [label, scenario] of Object.entries(SCENARIOS)) {
    for (const [rival, options] of Object.entries(RIVALS)) {
      figures.push({
        name: `${label}: ${rival}`,
        value: await costOver(scenario, scenario, options),
        unit: "× the kernel's choice",
      });
    }
  }
  return figures;
}
