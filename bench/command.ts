import { spawnSync } from 'node:child_process';
import { pathOf } from './paths.js';

/** Loaded before the command, to report its use of the machine as it ends. Linux's maxRSS would count this parent's too. */
const REPORTER = `data:text/javascript,import { readFileSync } from 'node:fs';
  const peak = () => Number(/VmHWM:(.*)kB/.exec(readFileSync('/proc/self/status', 'utf8'))[1]);
  const usage = () => ({ ...process.resourceUsage(), ...(process.platform === 'linux' && { maxRSS: peak() }) });
  process.on('exit', () => console.error(JSON.stringify(usage())));`;

export const TODAYS_COMMAND = pathOf('dist/cli/main.js');

export const runCommand = (...args: string[]) => runProgram(TODAYS_COMMAND, ...args);

/** Runs a built command in a process of its own. `seconds` are those of CPU time. */
export function runProgram(program: string, ...args: string[]) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', REPORTER, program, ...args], {
    maxBuffer: 1e9,
  });
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(String(stderr).trim().split('\n').at(-1)!);
  return {
    status,
    output: String(stdout),
    wallSeconds: (performance.now() - start) / 1000,
    seconds: (userCPUTime + systemCPUTime) / 1e6,
    megabytes: (maxRSS * 1024) / 1e6,
  };
}

/** Runs any program, which must succeed. `seconds` are those of CPU time, with that of its children. */
export function timeProgram(program: string, args: string[], cwd?: string) {
  const script = 'TIMEFORMAT="%R %U %S"; time "$@" >/dev/null';
  const { status, stderr } = spawnSync('bash', ['-c', script, 'bash', program, ...args], { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed: ${stderr}`);
  const [wallSeconds, user, system] = stderr.trim().split('\n').at(-1)!.replaceAll(',', '.').split(' ').map(Number);
  return { wallSeconds, seconds: user + system };
}
