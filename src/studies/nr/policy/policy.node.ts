// Runs a user's own policy on a worker thread. Each sector of each drop gets a fresh instance of the module, and stays
// with one thread. So whatever state the module keeps, a result does not depend on the number of threads.
import { spawnSync } from 'node:child_process';
import { Console } from 'node:console';
import { writeSync } from 'node:fs';
import { Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { InputError } from '../../../errors.js';
import type { PolicySource } from './choices.js';
import { POLICY_STEPS, type Moment } from './contract.js';
import { policyError, takeAnswer } from './faults.js';
import type { PolicyOpener } from './opener.js';
import { exportOf, hashOfModule } from './policy-file.node.js';
import { questionsOf } from './questions.node.js';
import { settled } from './unsettled.node.js';

const STANDARD_ERROR = 2;

/** What a policy prints goes to standard error, and at once, since a busy thread never empties its streams. */
function printToStandardError(): void {
  const stream = new Writable({
    write(chunk: Buffer, _, done) {
      for (let at = 0; at < chunk.length;) {
        try {
          at += writeSync(STANDARD_ERROR, chunk, at);
        } catch (error) {
          if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') break;
        }
      }
      done();
    },
  });
  globalThis.console = new Console(stream);
  for (const name of ['stdout', 'stderr']) Object.defineProperty(process, name, { value: stream, configurable: true });
}

/** An error's own words, and the first line of the user's files that it passed through. */
function causeOf(thrown: unknown): string {
  const [own, stack = ''] = [new URL('../../../', import.meta.url).href, (thrown as Error | undefined)?.stack];
  const places = [...String(stack).matchAll(/(file:\S+?)(?:\?\S*?)?:(\d+):\d+/g)];
  const place = places.find(([, url]) => !url.startsWith(own));
  const words = typeof thrown === 'object' && !(thrown instanceof Error) ? JSON.stringify(thrown) : String(thrown);
  return place ? `${words} (${fileURLToPath(place[1])}, line ${place[2]})` : words;
}

/** A failed import does not say where the syntax is wrong, but Node's own check does. */
function syntaxLine(url: string): string {
  const { stderr } = spawnSync(process.execPath, ['--check', fileURLToPath(url)], { encoding: 'utf8' });
  const line = /^.*:(\d+)\r?\n/.exec(stderr ?? '')?.[1];
  return line ? ` (line ${line})` : '';
}

let instances = 0;

type PolicyModule = Record<string, (input: Moment) => unknown>;

async function freshInstance({ name, url, steps }: PolicySource): Promise<PolicyModule> {
  const loading = import(`${url}?instance=${instances++}`).catch((error: unknown) => {
    const cause = causeOf(error) + (error instanceof SyntaxError ? syntaxLine(url) : '');
    throw new InputError(`The policy ${name} cannot be loaded: ${cause}`, 'policy');
  });
  const module = await settled(
    loading,
    (clause) => new InputError(`While it loads, the policy ${name} ${clause}`, 'policy'),
  );
  for (const step of POLICY_STEPS) {
    const exported = module[exportOf(step)];
    if (steps.includes(step) ? typeof exported === 'function' : exported === undefined) continue;
    const advice = steps.includes(step) ? 'It must be a function.' : 'Export it by its name, and not with export *.';
    throw new InputError(`The policy ${name} cannot use its export "${exportOf(step)}". ${advice}`, 'policy');
  }
  return module;
}

export const openPolicy: PolicyOpener = async (source, drop, number, team) => {
  if (source.isCentral) return (await import(source.url)).openPolicy(source, drop, number, team);
  if (instances === 0) printToStandardError();
  const modules = new Map<number, PolicyModule>();
  const clusters = drop.topology.clusters.filter((_, number) => number % team.size === team.member);
  for (const [lead] of clusters) modules.set(lead, await freshInstance(source));
  if ((await hashOfModule(source.url)) !== source.hash) {
    const why = 'Each drop loads it afresh, so the result would be of two policies. Run a copy while you edit it.';
    throw new InputError(`The policy ${source.name} was changed during the run. ${why}`, 'policy');
  }
  const questions = questionsOf(drop);
  return async (step, slot) => {
    for (const [sector, module] of modules) {
      const moment = { drop: number, slot, sector };
      for (const { input, take } of questions[step](sector, slot)) {
        let answer: unknown;
        try {
          const returned = module[exportOf(step)]({ ...moment, ...input });
          answer = await settled(returned, (clause) => policyError(source, moment, clause));
        } catch (error) {
          if (error instanceof InputError && error.key === 'policy') throw error;
          throw policyError(source, moment, `threw ${causeOf(error)}`);
        }
        takeAnswer(source, moment, () => take(answer));
      }
    }
  };
};
