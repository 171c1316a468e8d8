import { MODE_LABELS, modesOf } from '../../studies/capacity/output/metrics.js';
import { USER_METRICS } from '../../studies/capacity/output/user-metrics.js';
import type { Result } from '../../studies/capacity/result.js';
import type { Run } from '../runs/runs.js';
import { Value } from './capacity-table.js';

export function UsersTable({ run: { result, isStale } }: { run: Run<Result> }) {
  if (!result?.users) return null;
  return (
    <section class={isStale ? 'card stale' : 'card'}>
      <div class="heading">
        <h2>Users</h2>
      </div>
      <div class="scroll">
        <table class="capacity users">
          <thead>
            <tr>
              <th scope="col">Channel knowledge</th>
              {USER_METRICS.map(({ label }) => (
                <th scope="col">{label}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {modesOf([result]).map((mode) => (
              <tr>
                <th scope="row">{MODE_LABELS[mode]}</th>
                {USER_METRICS.map(({ of }) => (
                  <td>
                    <Value estimate={of(result.users![mode]!)} />
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p class="about">
        One user in twenty gets less than the <b>5th percentile</b>. <b>Jain’s index</b> is 1 where a sector’s users all
        get the same rate.
      </p>
    </section>
  );
}
