import { mean, sum } from 'd3-array';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { parseResult, toCsv } from '../../src/figures.node.js';
import { simulate } from '../../src/index.node.js';
import { changed, LONE, SMALL } from './small.js';

const rowsOf = (result) =>
  Papa.parse(toCsv(parseResult(JSON.stringify(result)), 'users').trim(), { header: true, dynamicTyping: true }).data;

test("the table of users has a row for each user of each drop, and their rates add up to the sectors'", async () => {
  const result = await simulate(changed(SMALL, { environment: '38.901-uma' }));
  const rows = rowsOf(result);
  expect(rows.map(({ drop, user }) => 12 * drop + user)).toEqual([...Array(36).keys()]);
  result.system.sectors.forEach(({ mbps }, sector) =>
    expect(sum(rows, (row) => (row.sector === sector ? row.rate_mbps / 3 : 0))).toBeCloseTo(mbps.mean, 4),
  );
  // TR 38.901 puts floors 3 m apart, and everyone outdoors at 1.5 m.
  for (const row of rows) expect(row.class === 'indoor' ? row.height_m % 3 : row.height_m).toBe(1.5);
  expect(mean(rows, ({ height_m }) => height_m)).toBeGreaterThan(3);
});

test("a lone user's row has the network's BLER, and a geometry that its coupling loss explains", async () => {
  const keys = { 'bs.power': '10 dBm', 'radio.noise': '-170 dBm/Hz', 'nr.slots': 200 };
  const result = await simulate(changed(LONE, keys));
  const [{ bler, geometry_db, coupling_loss_db }] = rowsOf(result);
  expect(bler).toBeGreaterThan(0);
  expect(bler).toBeCloseTo(result.system.bler.mean, 6);
  expect(geometry_db).toBeCloseTo(10 - coupling_loss_db + 170 - 10 * Math.log10(25 * 180e3), 3);
});
