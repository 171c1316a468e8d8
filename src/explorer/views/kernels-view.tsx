import { KERNELS } from '../../kernel/variants.js';
import { withKey } from '../../scenario/keys.js';
import type { Scenario } from '../../scenario/schema.js';
import { simulate } from '../../studies/simulate.browser.js';
import { Lane, type Control } from '../runs/runs.js';
import { useRun } from '../runs/use-run.js';
import { useKept } from '../state/use-kept.js';
import type { Page } from '../state/use-page.js';

const [WARM_SECONDS, TIMED_SECONDS] = [0.4, 1];
const COLUMNS = [
  { name: 'One thread', threads: 1 },
  { name: 'Every core', threads: undefined },
];

/** Snapshots a second, once the compiler has had time to optimise. */
async function speedOf(scenario: Scenario, kernel: string, threads: number | undefined, signal: AbortSignal) {
  // Few positions in each of many rounds keep the batches small, so that a slow kernel also reports in time.
  // With users, one snapshot is many links and slots already.
  const [positions, draws] = kernel === 'reference' ? [40, 4] : [600, 360];
  const endless = {
    ...(scenario.users ? { positions: positions / 4, draws: 1 } : { positions, draws }),
    precision: 1e-4,
  };
  const enough = new AbortController();
  let first: { done: number; seconds: number } | undefined;
  let speed = 0;
  await simulate(withKey({ ...scenario, outage: [] }, 'sampling', endless), {
    kernel,
    threads,
    signal: AbortSignal.any([signal, enough.signal]),
    onProgress({ done, seconds }) {
      speed = first ? (done - first.done) / (seconds - first.seconds) : done / seconds;
      if (seconds >= WARM_SECONDS) first ??= { done, seconds };
      if (first && seconds >= first.seconds + TIMED_SECONDS) enough.abort();
    },
  }).catch((error) => (enough.signal.aborted ? undefined : Promise.reject(error)));
  return speed;
}

type Speeds = Record<string, number | Error>;

const lane = new Lane<Speeds>();

/** @param speeds Those that were measured before a pause. It gets the others. */
async function race(scenario: Scenario, speeds: Speeds, { signal, report }: Control<Speeds>): Promise<Speeds> {
  for (const { name } of KERNELS) {
    for (const column of COLUMNS) {
      if (name + column.name in speeds) continue;
      const speed = await speedOf(scenario, name, column.threads, signal).catch((error: Error) => error);
      signal.throwIfAborted();
      speeds[name + column.name] = speed;
      report({ progress: Object.keys(speeds).length / (KERNELS.length * COLUMNS.length) });
    }
  }
  return speeds;
}

export function KernelsView({ page }: { page: Page }) {
  const scenario = page.reading.runnable as Scenario | undefined;
  const subject = JSON.stringify(scenario);
  // Each press of the button is a new measurement.
  const [asked, ask] = useKept('kernels', { subject: '', count: 0, isOn: false, speeds: {} as Speeds });
  const job = scenario && {
    request: subject + asked.count,
    start: (control: Control<Speeds>) => race(scenario, asked.speeds, control),
  };
  const run = useRun(lane, job, { isWanted: asked.isOn && asked.subject === subject });
  const speeds = asked.subject === subject ? asked.speeds : {};
  const toggle = (): void =>
    ask(run.isRunning ? { ...asked, isOn: false } : { subject, count: asked.count + 1, isOn: true, speeds: {} });
  const fastest = Math.max(...Object.values(speeds).filter((speed) => typeof speed === 'number'));
  const cell = (speed?: number | Error) =>
    typeof speed === 'number' ? (
      <>
        <span class="value">
          <b>{Number(speed.toPrecision(3)).toLocaleString('en')}</b>
        </span>
        <div class="bar" aria-hidden="true">
          <i style={{ width: `${(100 * speed) / fastest}%` }} />
        </div>
      </>
    ) : (
      <span class="about">{speed?.message ?? (run.isRunning ? '…' : '–')}</span>
    );
  return (
    <section class="card">
      <div class="heading">
        <h2>Snapshots a second on this machine</h2>
        <button class="primary" disabled={!scenario} onClick={toggle}>
          {run.isRunning ? 'Stop' : 'Measure'}
        </button>
      </div>
      <div class="scroll">
        <table class="capacity">
          <thead>
            <tr>
              <th scope="col">Kernel</th>
              {COLUMNS.map(({ name }) => (
                <th scope="col">{name}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {KERNELS.map(({ name, description }) => (
              <tr data-kernel={name}>
                <th scope="row">
                  {name}
                  <span class="about">{description}</span>
                </th>
                {COLUMNS.map((column) => (
                  <td>{cell(speeds[name + column.name])}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p class="about">
        A snapshot is one draw of every link of this scenario, rated in every mode. Each figure takes a second and a
        half. This browser has {navigator.hardwareConcurrency} cores, whose workers{' '}
        {crossOriginIsolated
          ? 'share one memory'
          : 'each have their own memory, since the page is not cross-origin isolated'}
        .
      </p>
    </section>
  );
}
