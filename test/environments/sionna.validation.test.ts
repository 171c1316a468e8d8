// Whole networks beside results from Sionna's channels. The fixture says how those were made.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { simulate } from '../../src/index.node.js';
import { applySettings } from '../../src/scenario/text.js';

const { cases } = JSON.parse(readFileSync('test/fixtures/peer-sionna.json', 'utf8'));
const USERS = 4000;

test.each(cases)("$name has Sionna's capacity, SINR and coupling loss, within 3.5 standard errors", async (peer) => {
  const { capacity, distributions } = await simulate(applySettings({}, [...peer.set, `sampling.positions=${USERS}`]));
  const median = distributions.probabilities.indexOf(0.5);
  // Our users come from the same distribution, so the peer's standard error scales to ours by the numbers of users.
  const scale = Math.sqrt(1 + peer.users / USERS);
  const errors = [
    (capacity.none.ergodic.mean / 3 - peer.linkCapacity) / peer.linkCapacitySe,
    (distributions.sinrDb[median] - peer.medianSinrDb) / peer.medianSinrSe,
    (distributions.couplingLossDb[median] - peer.medianCouplingLossDb) / peer.medianCouplingLossSe,
  ];
  for (const error of errors) expect(Math.abs(error) / scale).toBeLessThan(3.5);
});
