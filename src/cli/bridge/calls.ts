// What Python may ask of the engine: the library's calls, and the tables and figures of their results.
import {
  coverageMap,
  exportChannels,
  link,
  optimize,
  plan,
  predict,
  readScenario,
  tune,
  type Records,
} from '../../index.node.js';
import type { RunOptions } from '../../runtime/options.js';
import { singleJob } from '../../runtime/plan/job.js';
import { withFiles } from '../../scenario/readers/read.node.js';
import type { AnyScenario, Scenario } from '../../scenario/schema.js';
import type { SweepAxes } from '../../scenario/sweep.js';
import { runJob, type StudyPlatform } from '../../studies/jobs.js';
import type { MapOptions } from '../../studies/map/options.js';
import type { PolicySource } from '../../studies/nr/policy/choices.js';
import type { PolicyStep } from '../../studies/nr/policy/contract.js';
import { checkOnePolicy, sweepJobWith } from '../../studies/nr/policy/option.js';
import { NODE } from '../../studies/platform.node.js';
import { playEpisodes } from './episodes.js';
import type { Frame } from './frames.js';
import { RELAY_URL } from './relay.js';
import { answerWith, SHOWING } from './showing.js';

export type Listeners = Pick<RunOptions<unknown>, 'onWarning' | 'onProgress'>;

interface RunRequest extends Pick<RunOptions, 'threads' | 'kernel' | 'checkpoint' | 'queue' | 'baseline'> {
  scenario?: Scenario | string;
  over?: SweepAxes;
  /** A stamp stands for a policy in Python. */
  policies?: (string | Omit<PolicySource, 'url'>)[];
}

/** Of a study with options of its own. `control` has those of any run, such as `threads`. */
interface Request<Options = object> {
  scenario?: Scenario | string;
  options: Options;
  control?: object;
}

/** With a table of places: its path, or its rows. */
type TableRequest = Request & { table: string | Records };

const scenarioOf = async (given?: AnyScenario | string) => (typeof given === 'string' ? readScenario(given) : given);

/** Node, on which the hash of a Python policy is the path of the relay. */
function platformFor(policies: RunRequest['policies'] = []): StudyPlatform {
  const stamps = policies.filter((own) => typeof own !== 'string');
  return {
    ...NODE,
    async findPolicy(path) {
      const stamp = stamps.find(({ hash }) => hash === path);
      return stamp ? { ...stamp, url: RELAY_URL, isCentral: true } : NODE.findPolicy(path);
    },
  };
}

async function run(
  { scenario: given, over, policies, ...options }: RunRequest,
  listeners: Listeners,
  isSweep: boolean,
) {
  const policy = policies?.map((own) => (typeof own === 'string' ? own : own.hash));
  const scenario = await withFiles(await scenarioOf(given), over);
  if (!isSweep) checkOnePolicy(policy);
  const job = isSweep ? sweepJobWith(policy, scenario, over) : singleJob(scenario);
  // News of a queue is a warning in Python. That of building the native kernel is none, and goes to standard error.
  const onNotice = options.queue ? listeners.onWarning : undefined;
  const result = await runJob(platformFor(policies), job, { ...options, ...listeners, policy, onNotice });
  return answerWith(result);
}

const CALLS: Record<string, (request: never, listeners: Listeners) => Promise<Partial<Frame>>> = {
  simulate: (request: RunRequest, listeners) => run(request, listeners, false),
  sweep: (request: RunRequest, listeners) => run(request, listeners, true),
  link: async ({ options, control }: Request, listeners) =>
    answerWith(await link(options, { ...control, ...listeners })),
  async map({ scenario, options, control }: Request<MapOptions>, listeners) {
    const against = await scenarioOf(options.against);
    return answerWith(await coverageMap(await scenarioOf(scenario), { ...options, against, ...control, ...listeners }));
  },
  predict: async ({ scenario, table, options }: TableRequest, listeners) =>
    answerWith(await predict((await scenarioOf(scenario)) ?? {}, table, { ...options, ...listeners })),
  tune: async ({ scenario, table, options }: TableRequest, listeners) =>
    answerWith(await tune((await scenarioOf(scenario)) ?? {}, table, { ...options, ...listeners })),
  plan: async ({ scenario, options, control }: Request, listeners) =>
    answerWith(await plan((await scenarioOf(scenario)) ?? {}, { ...options, ...control, ...listeners })),
  optimize: async ({ scenario, options, control }: Request, listeners) =>
    answerWith(await optimize(await scenarioOf(scenario), options, { ...control, ...listeners })),
  async channels({ scenario, out, options }: Request & { out: string }, listeners) {
    await exportChannels((await scenarioOf(scenario)) ?? {}, { ...options, ...listeners, out });
    return {};
  },
  episodes: async ({ scenario, step, kernel }: RunRequest & { step: PolicyStep }) =>
    playEpisodes(await withFiles(await scenarioOf(scenario)), step, kernel),
  ...SHOWING,
};

export const answer = async ({ head: { call, ...request }, body }: Frame, listeners: Listeners) =>
  CALLS[call as string]((body.length > 0 ? { ...request, body } : request) as never, listeners);
