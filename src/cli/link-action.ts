// `mimocell link`: from its flags to a report.
import { flagOf } from '../scenario/option-reader.js';
import { checkedLinkJob, LINK_OPTIONS, type SingleLinkOptions } from '../studies/link/options.js';
import { LINK } from '../studies/link/study.js';
import { namesImage } from './figure-flags.js';
import { checkCurve } from './output.js';
import { carryOutSpec, type RunFlags } from './simulation.js';

export type LinkFlags = SingleLinkOptions & RunFlags;

export async function runLink(flags: LinkFlags): Promise<void> {
  const job = checkedLinkJob(Object.fromEntries(LINK_OPTIONS.map((name) => [name, flags[name]])), flagOf);
  const adviseOnCurve = checkCurve(flags, job.snrsDb.length);
  const figure = flags.powers && namesImage(flags.out) ? 'powers' : undefined;
  if (await carryOutSpec(LINK.parse(job), { ...flags, figure }, [])) adviseOnCurve();
}
