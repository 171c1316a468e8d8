import type { ComponentChildren } from 'preact';
import { useMemo } from 'preact/hooks';
import { canBePaired, type SystemEstimate } from '../../math/estimate.js';
import { MAX_SERIES } from '../../output/figures/palette.js';
import { percentGain } from '../../studies/capacity/output/metrics.js';
import type { Run } from '../runs/runs.js';
import { pinId, toPin, type NamedPin, type Pinnable } from '../state/pins.js';
import type { Page } from '../state/use-page.js';
import { gainText, Value } from './capacity-table.js';

const MOST_PINS = MAX_SERIES - 1;

interface Props<Own> {
  page: Page;
  run: Run<Own>;
  /** Those of the run's engine. */
  pins: NamedPin<Own>[];
  heading: string;
  columns: { label: string; of(result: Own): SystemEstimate | undefined; under?(result: Own): ComponentChildren }[];
  children?: ComponentChildren;
}

export function Pins<Own extends Pinnable>({ page, run, pins, heading, columns, children }: Props<Own>) {
  const finished = run.isDone ? run.result : undefined;
  const ownId = useMemo(() => finished && pinId(finished), [finished]);

  function gainOver({ id, result }: NamedPin<Own>, of: Props<Own>['columns'][number]['of']): string {
    const [now, then] = [finished && of(finished), of(result)];
    if (id === ownId || !now || !then) return '';
    if (!canBePaired(now, then)) return 'not paired, since its samples differ';
    const gain = percentGain(now, then);
    return gain ? `now ${gainText(gain)}` : '';
  }
  const goBack = ({ source }: NamedPin<Own>): void => {
    const { opened, embedded } = page.state;
    const others = <File,>(files: Record<string, File>) =>
      Object.fromEntries(Object.entries(files).filter(([name]) => !(name in source.opened || name in source.embedded)));
    page.update({
      ...source,
      opened: { ...others(opened), ...source.opened },
      embedded: { ...others(embedded), ...source.embedded },
    });
  };

  return (
    <section class="card">
      <div class="heading">
        <h2>Compare</h2>
        <div class="actions">
          {children}
          <button
            disabled={!finished || pins.some(({ id }) => id === ownId) || pins.length >= MOST_PINS}
            onClick={() => page.pin(toPin(page.state, page.reading.own!, finished!))}
          >
            Pin this scenario
          </button>
        </div>
      </div>
      {pins.length > 0 && (
        <div class="scroll">
          <table class="pins">
            <tr>
              <th scope="col">{heading}</th>
              {columns.map(({ label }) => (
                <th scope="col">{label}</th>
              ))}
              <td />
            </tr>
            {pins.map((pinned) => (
              <tr>
                <th scope="row">
                  <button class="link" title="Go back to this scenario" onClick={() => goBack(pinned)}>
                    {pinned.name}
                  </button>
                </th>
                {columns.map(({ of, under }) => (
                  <td>
                    <Value estimate={of(pinned.result)} />
                    <span class="about">{gainOver(pinned, of)}</span>
                    {under?.(pinned.result)}
                  </td>
                ))}
                <td>
                  <button aria-label={`Unpin ${pinned.name}`} onClick={() => page.unpin(pinned)}>
                    ×
                  </button>
                </td>
              </tr>
            ))}
          </table>
        </div>
      )}
      <p class="about">
        Pin up to {MOST_PINS} finished runs, which this browser keeps. Later ones share their random numbers, so a
        change is known far better than either value.
      </p>
    </section>
  );
}
