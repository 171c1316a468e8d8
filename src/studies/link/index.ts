import { copyOf, copyOptions } from '../../runtime/arguments.js';
import { checkOptions, type RunOptions } from '../../runtime/options.js';
import type { SingleLinkOptions } from './options.js';
import type { SingleLinkResult } from './result.js';

/** The capacity of one fading link against SNR, for each model and size. It works on the caller's thread, in short turns. */
export async function link(
  options?: SingleLinkOptions,
  control: Pick<RunOptions<never>, 'signal' | 'onProgress' | 'onWarning'> = {},
): Promise<SingleLinkResult> {
  [options, control] = [copyOf(options), copyOptions(control)];
  checkOptions(control, ['signal', 'onProgress', 'onWarning']);
  const [{ checkedLinkJob }, { rateLinks }] = await Promise.all([import('./options.js'), import('./link.js')]);
  return rateLinks(checkedLinkJob(options), control);
}
