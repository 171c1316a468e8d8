import { plusMinus } from '../../math/numbers.js';
import type { TextTable } from '../../output/text-table.js';

/** One of the tables that the command prints. */
export function Table({ table: { head, rows }, name }: { table: TextTable; name: string }) {
  return (
    <div class="scroll">
      <table class={name}>
        <tr>{head.map((heading) => (heading ? <th scope="col">{heading}</th> : <td />))}</tr>
        {rows.map((row) => (
          <tr>
            {row.map((cell) =>
              typeof cell === 'object' ? <td class="interval">{plusMinus(cell)}</td> : <td>{cell}</td>,
            )}
          </tr>
        ))}
      </table>
    </div>
  );
}
