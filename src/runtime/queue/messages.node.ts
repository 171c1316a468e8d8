// All that passes between a coordinator and its workers, and the checks on it. It is data: never code, never a path.
import * as z from 'zod';
import { MimocellError } from '../../errors.js';
import type { Kernel } from '../../kernel/kernel.js';
import { kernelFamily } from '../../kernel/variants.js';
import { LIMITS } from '../../scenario/limits.js';
import { VERSION } from '../../version.js';
import type { Assignment } from '../executors/executor.js';
import { loadTerrains } from '../executors/node/host.node.js';
import type { Plan } from '../plan/plan.js';
import { roundOf, type Stream } from '../plan/round.js';
import { makerOf } from '../result.js';
import type { Spec, Stage, StudyFinder } from '../study.js';
import type { Summary } from '../summary/summary.js';
import { checked } from './checked.js';

export const MAX_JOB_BATCHES = 1024;

const MAX_TEXT = 500;
const count = z.int().min(0);
/** It is printed on a terminal, so control characters are taken out. */
const text = z.string().transform((words) => words.slice(0, MAX_TEXT).replace(/\p{Cc}/gu, ' '));

const provenanceSchema = z.object({ version: text, kernel: z.object({ name: text, hash: text, numerics: count }) });
/** `stage` is the kind of the study whose batches are posted. */
const runSchema = z.object({ kind: text, stage: text, job: z.unknown() });
const jobSchema = z.object({ round: count.lt(LIMITS.rounds), batches: z.array(count).min(1).max(MAX_JOB_BATCHES) });

const messageSchema = z.discriminatedUnion('kind', [
  /** A worker that is still preparing has no threads. */
  z.object({ kind: z.literal('present'), worker: text, threads: count.max(LIMITS.threads[1]) }),
  z.object({ kind: z.literal('refused'), worker: text, why: text }),
  z.object({ kind: z.literal('left'), worker: text }),
  /** `name` and `key` are those of the error. */
  z.object({ kind: z.literal('failed'), worker: text, why: text, name: text.optional(), key: text.optional() }),
  z.object({
    kind: z.literal('done'),
    worker: text,
    job: text,
    seconds: z.number().min(0),
    lengths: z.array(count),
    isNative: z.boolean().optional(),
  }),
  z.object({ kind: z.literal('lost'), jobs: z.array(text) }),
]);

export type JobData = z.infer<typeof jobSchema>;
export type Message = z.infer<typeof messageSchema>;

function parseJson(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

export const describeRun = (kernel: Kernel, spec: Spec, { study }: Stage, coreSeconds?: number): string =>
  JSON.stringify({
    ...makerOf(kernel, spec),
    kind: spec.kind,
    stage: study.kind,
    coreSeconds,
    job: spec.posted ?? spec.job,
  });

/** What the coordinator forecast that a run takes on one core. It is 0 for a small run. */
export const coreSecondsOf = (description: string): number =>
  checked(z.object({ coreSeconds: z.number().default(0) }), parseJson(description), 'The run').coreSeconds;

/** A variant's results follow the numerics version, whatever its binary. Of a user's own build, only the hash tells. */
const isSameKernel = (asked: Kernel, held: Kernel): boolean =>
  asked.hash === held.hash || (kernelFamily(asked.name) === kernelFamily(held.name) && !/\.wasm$/i.test(held.name));

/** The stage of a run that this worker would compute to the coordinator's results. Otherwise it throws why not. */
export async function stageFor(kernel: Kernel, description: string, findStudy: StudyFinder): Promise<Stage> {
  const given = parseJson(description);
  const run = checked(provenanceSchema, given, 'The run');
  const refusal = (asked: string, held: string | number) =>
    new MimocellError(`The run needs ${asked}, and the worker has ${held}.`);
  if (run.version !== VERSION) throw refusal(`mimocell ${run.version}`, VERSION);
  const posted = checked(runSchema, given, 'The run');
  const study = await findStudy(posted);
  const spec = study.parse((study.receive ?? study.read)(posted.job));
  const stage = spec.stages().find((own) => own.study.kind === posted.stage);
  if (!stage) throw new MimocellError('The run is malformed at stage.');
  if (stage.study.usesKernel && !isSameKernel(run.kernel, kernel)) {
    const [asked, held] = [run.kernel, kernel].map(({ name, hash }) => `${name} (${hash.slice(0, 12)})`);
    throw refusal(`the kernel ${asked}`, held);
  }
  if (run.kernel.numerics !== spec.numerics) throw refusal(`numerics version ${run.kernel.numerics}`, spec.numerics);
  await loadTerrains(spec.lands ?? []);
  return stage;
}

export function assignmentOf(plan: Plan, data: unknown): Assignment {
  const { round, batches } = checked(jobSchema, data, 'A job');
  if (Math.min(...batches) < plan.groups[0].firstBatch || Math.max(...batches) >= plan.groups.at(-1)!.endBatch)
    throw new MimocellError('A job names a batch that the run lacks.');
  // Only the streams of the job's own groups, since they are copied to every thread and a sweep may have thousands.
  const streams: Stream[][] = [];
  for (const batch of batches) {
    const at = plan.groups.findIndex(({ endBatch }) => batch < endBatch);
    streams[at] ??= roundOf({ ...plan, groups: [plan.groups[at]] }, round).streams[0];
  }
  return { round: { index: round, streams }, batches: Uint32Array.from(batches) };
}

/** A line of JSON, then any summaries as little-endian doubles: JSON's numbers would cost more than all else. */
export function encode(message: Message, summaries: Summary[] = []): Buffer {
  const bytes = summaries.map(({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength));
  return Buffer.concat([Buffer.from(`${JSON.stringify(message)}\n`), ...bytes]);
}

export function decode(bytes: Buffer): { message: Message; summaries: Summary[] } {
  let at = bytes.indexOf('\n') + 1;
  const message = checked(messageSchema, parseJson(bytes.toString('utf8', 0, at)), "A worker's message");
  if (message.kind !== 'done') return { message, summaries: [] };
  if (message.lengths.reduce((end, length) => end + 8 * length, at) !== bytes.length) {
    throw new MimocellError(`The worker ${message.worker} sent summaries of the wrong length.`);
  }
  // Copied, since doubles must be aligned.
  const take = (length: number) => new Float64Array(new Uint8Array(bytes.subarray(at, (at += 8 * length))).buffer);
  return { message, summaries: message.lengths.map(take) };
}
