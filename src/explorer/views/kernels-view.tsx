import { useEffect, useState } from 'preact/hooks';
import { KERNELS } from '../../kernel/variants.js';
import { simulate } from '../../run/simulate.browser.js';
import { withKey } from '../../scenario/keys.js';
import type { Scenario } from '../../scenario/schema.js';

const [WARM_SECONDS, TIMED_SECONDS] = [0.4, 1];
const COLUMNS = [
  { name: 'One thread', threads: 1 },
  { name: 'Every core', threads: undefined },
];

/** Snapshots a second, once the compiler has had time to optimise. */
async function speedOf(scenario: Scenario, kernel: string, threads: number | undefined, signal: AbortSignal) {
  // Few positions in each of many rounds keep the batches small, so that a slow kernel also reports in time.
  const endless = {
    positions: kernel === 'reference' ? 40 : 600,
    draws: kernel === 'reference' ? 4 : 360,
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

export function KernelsView({ scenario }: { scenario: Scenario }) {
  const [speeds, setSpeeds] = useState<Record<string, number | Error>>({});
  const [controller, setController] = useState<AbortController>();
  useEffect(() => () => controller?.abort(), [controller]);
  useEffect(() => () => (setController(undefined), setSpeeds({})), [scenario]);

  async function measure(): Promise<void> {
    const own = new AbortController();
    setController(own);
    setSpeeds({});
    for (const { name } of KERNELS) {
      for (const column of COLUMNS) {
        const speed = await speedOf(scenario, name, column.threads, own.signal).catch((error: Error) => error);
        if (own.signal.aborted) return;
        setSpeeds((old) => ({ ...old, [name + column.name]: speed }));
      }
    }
    setController(undefined);
  }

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
      <span class="about">{speed?.message ?? (controller ? '…' : '–')}</span>
    );
  return (
    <section class="card">
      <div class="heading">
        <h2>Snapshots a second on this machine</h2>
        <button class="primary" onClick={controller ? () => setController(undefined) : measure}>
          {controller ? 'Stop' : 'Measure'}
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
