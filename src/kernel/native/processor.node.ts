// What this machine's processor can do.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { bestInstructionSet, type InstructionSet } from './instruction-sets.js';

function listedFeatures(): string {
  if (process.platform === 'linux')
    return /^(?:flags|Features)\s*:(.*)$/m.exec(readFileSync('/proc/cpuinfo', 'utf8'))?.[1] ?? '';
  if (process.platform !== 'darwin' || process.arch !== 'x64') return '';
  return execFileSync('/usr/sbin/sysctl', ['-n', 'machdep.cpu.leaf7_features'], { encoding: 'utf8', stdio: 'pipe' });
}

let known: Set<string> | undefined;

/** In lower case, such as `avx2`. It is empty where the system does not say. */
export function processorFeatures(): Set<string> {
  try {
    return (known ??= new Set(listedFeatures().toLowerCase().trim().split(/\s+/)));
  } catch {
    return new Set();
  }
}

/** The add-on is built with GCC's flags, so other systems than these have none. */
export const ownInstructionSet = (): InstructionSet | undefined =>
  ['linux', 'darwin'].includes(process.platform) ? bestInstructionSet(process.arch, processorFeatures()) : undefined;
