import type { Provenance } from '../runtime/result.js';
import { warnOnce } from './print.js';

/** Which kernels ran, for a command that makes many runs and prints none of their results. */
export class KernelRecord {
  readonly names = new Set<string>();

  /** Passes a run's result on, and says why `native` did not run, if it should have. */
  note<Outcome extends Provenance>(result: Outcome): Outcome {
    this.names.add(result.kernel.name);
    if (result.kernel.remark) warnOnce(result.kernel.remark);
    return result;
  }

  report(): void {
    if (this.names.size > 0) console.error(`The runs used the ${[...this.names].join(' and the ')} kernel.`);
  }
}
