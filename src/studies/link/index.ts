import { copyOf, copyOptions } from '../../runtime/arguments.js';
import { runSpec, type Platform } from '../../runtime/coordinator.js';
import { checkOptions, KERNEL_FREE_OPTIONS, type RunOptions } from '../../runtime/options.js';
import type { SingleLinkOptions } from './options.js';
import type { SingleLinkResult } from './result.js';

export type LinkControl = Omit<RunOptions<SingleLinkResult>, 'kernel' | 'policy'>;

export async function runLink(platform: Platform, given?: SingleLinkOptions, asked: LinkControl = {}) {
  const options = copyOf(given);
  const control = copyOptions(asked);
  checkOptions(control, KERNEL_FREE_OPTIONS);
  const [{ checkedLinkJob }, { LINK }] = await Promise.all([import('./options.js'), import('./study.js')]);
  return runSpec(platform, LINK.parse(checkedLinkJob(options)), control);
}
