// `mimocell link`: from its flags to a report.
import { flagOf } from '../scenario/option-reader.js';
import { rateLinks } from '../studies/link/link.js';
import type { SingleLinkOptions } from '../studies/link/options.js';
import { checkedLinkJob, LINK_OPTIONS } from '../studies/link/options.js';
import { supervise } from './engine-flags.js';
import { namesImage } from './figure-flags.js';
import type { OutputFlags } from './output.js';
import { prepareCurveDelivery } from './output.js';

export type LinkFlags = SingleLinkOptions & OutputFlags;

export async function runLink(flags: LinkFlags): Promise<void> {
  const job = checkedLinkJob(Object.fromEntries(LINK_OPTIONS.map((name) => [name, flags[name]])), flagOf);
  const figure = flags.powers && namesImage(flags.out) ? 'powers' : undefined;
  const deliver = await prepareCurveDelivery({ ...flags, figure }, 'link', job.snrsDb.length);
  await deliver(await supervise({}, (control) => rateLinks(job, control)));
}
