// What the 3GPP models and larger networks cost.
import { raysByTap } from '../src/radio/model/propagation.js';
import type { Scenario } from '../src/scenario/schema.js';
import { costOver } from './costs.js';
import type { Figure } from './figure.js';
import { NONE, sized, workload } from './workload.js';

async function raysOf(scenario: Scenario): Promise<number> {
  const { setup } = await workload(scenario);
  return (
    setup.network.sites.flatMap(({ sectors }) => sectors).length *
    raysByTap(setup).reduce((total, rays) => total + rays)
  );
}

export async function measure(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const size of [2, 4]) {
    for (const environment of ['38.901-uma', '38.901-umi', '38.901-rma'] as const) {
      const [scenario, base] = [sized(size, size, { ...NONE, environment }), sized(size, size)];
      const value = ((await costOver(scenario, base)) * (await raysOf(base))) / (await raysOf(scenario));
      figures.push({ name: `${environment}, ${size} × ${size}, for each ray`, value, unit: '× scm', atMost: 2.5 });
    }
  }
  return [
    ...figures,
    { name: 'scme', value: await costOver({ ...NONE, channel: { model: 'scme' } }, NONE), unit: '× scm' },
    { name: '57 sectors', value: await costOver({ ...NONE, network: { sites: 19 } }, NONE), unit: '× 21', atMost: 3 },
  ];
}
