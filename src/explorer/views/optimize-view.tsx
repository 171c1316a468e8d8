import { useEffect, useMemo, useState } from 'preact/hooks';
import type * as z from 'zod';
import { frontFigure } from '../../figures/front-figure.js';
import { optimumCsv } from '../../formats/csv-table.js';
import { plusMinus } from '../../formats/numbers.js';
import { frontTable, verdictText } from '../../formats/optimum-table.js';
import { withKeys } from '../../optimize/candidates.js';
import { optimize } from '../../optimize/optimize.browser.js';
import type { Optimum } from '../../optimize/optimum.js';
import { fields } from '../../scenario/fields.js';
import { goalSchema } from '../../scenario/goal.js';
import type { Scenario } from '../../scenario/schema.js';
import { download } from '../download.js';
import { FigureView } from './figure-view.js';
import { Warnings } from './warnings.js';

const GOAL_FIELDS = Object.entries(goalSchema.shape).map(([name, schema]) => ({
  name,
  ...fields.get((schema as z.ZodOptional).unwrap() as z.ZodType)!,
}));

/** The search chooses these, whatever the form says. */
const FREED = Object.fromEntries(
  ['bs.antennas', 'bs.spacing', 'ms.antennas', 'ms.spacing'].map((key) => [key, undefined]),
);

function goalOf(form: HTMLFormElement): Record<string, string | number> {
  const filled = [...new FormData(form)].map(([name, text]) => [name, String(text).trim()]).filter(([, text]) => text);
  return Object.fromEntries(filled.map(([name, text]) => [name, Number.isNaN(Number(text)) ? text : Number(text)]));
}

function Front({ optimum, choose }: { optimum: Optimum; choose(at: object): void }) {
  const [{ head, rows }, figure] = useMemo(() => [frontTable(optimum), frontFigure(optimum)] as const, [optimum]);
  return (
    <>
      <section class="card">
        <div class="heading">
          <h2>The front</h2>
          <div class="actions">
            <button onClick={() => choose(optimum.best.at)}>Use these arrays</button>
            <button onClick={() => download('candidates.csv', optimumCsv(optimum))}>CSV</button>
            <button onClick={() => download('result.json', `${JSON.stringify(optimum)}\n`)}>JSON</button>
          </div>
        </div>
        <p role="status">{verdictText(optimum)}</p>
        <div class="scroll">
          <table class="front">
            <tr>
              {head.map((name) => (
                <th scope="col">{name}</th>
              ))}
            </tr>
            {rows.map((row) => (
              <tr>
                {row.map((cell) => (
                  <td>{typeof cell === 'object' ? plusMinus(cell) : cell}</td>
                ))}
              </tr>
            ))}
          </table>
        </div>
      </section>
      <FigureView figure={figure} />
    </>
  );
}

interface Search {
  controller?: AbortController;
  snapshots?: number;
  optimum?: Optimum;
  error?: Error;
  warnings?: string[];
}

export function OptimizeView({ scenario, change }: { scenario: Scenario; change(scenario: Scenario): void }) {
  const [{ controller, snapshots = 0, optimum, error, warnings }, setSearch] = useState<Search>({});
  useEffect(() => () => controller?.abort(), [controller]);
  const free = withKeys(scenario, FREED);
  useEffect(() => setSearch({}), [JSON.stringify(free)]);

  function start(event: SubmitEvent): void {
    event.preventDefault();
    if (controller) return setSearch({});
    const [own, goal] = [new AbortController(), goalOf(event.currentTarget as HTMLFormElement)];
    const told: string[] = [];
    const show = (search: Search): void => void (own.signal.aborted || setSearch({ ...search, warnings: told }));
    const [csit] = [scenario.csit].flat();
    const outage = goal.metric === 'outage' ? [scenario.outage ?? []].flat().slice(-1) : [];
    show({ controller: own });
    optimize({ ...free, csit, outage }, goal, {
      signal: own.signal,
      onWarning(text) {
        told.push(text);
        show({ controller: own });
      },
      onProgress: ({ done }) => show({ controller: own, snapshots: done }),
    }).then(
      (found) => show({ optimum: found }),
      (fault: Error) => show({ error: fault }),
    );
  }

  return (
    <>
      <form class="card goal" onSubmit={start}>
        <div class="heading">
          <h2>Find the best counts and spacings</h2>
          <button class="primary">{controller ? 'Stop' : 'Search'}</button>
        </div>
        <div class="fields">
          {GOAL_FIELDS.map(({ name, label, description, choices, default: fallback }) => (
            <label>
              {label}
              {choices ? (
                <select name={name}>
                  {choices.map((choice) => (
                    <option>{choice}</option>
                  ))}
                </select>
              ) : (
                <input type="text" name={name} placeholder={String(fallback ?? 'none')} spellcheck={false} />
              )}
              <span class="about">{description}</span>
            </label>
          ))}
        </div>
        <p class={error ? 'fault' : 'about'}>
          {error?.message ??
            (controller
              ? `${snapshots.toLocaleString('en')} snapshots so far…`
              : 'Candidates are judged in the scenario’s first mode of channel knowledge.')}
        </p>
      </form>
      <Warnings texts={warnings} />
      {optimum && <Front optimum={optimum} choose={(at) => change(withKeys(free, at))} />}
    </>
  );
}
