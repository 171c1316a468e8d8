import { expect, test } from 'vitest';
import { HeardUsers } from '../../../src/studies/nr/heard-users.js';
import { Topology } from '../../../src/studies/nr/topology.js';
import { ARRAYS } from './plain.js';

const SHAPE = { users: 2, beams: 6, nearbyBeams: 6, links: 4 };

function attached(powersByUser, leastShare, beamsPerSector = 1) {
  const topology = new Topology(SHAPE, beamsPerSector, ARRAYS);
  powersByUser.forEach((powers, user) =>
    topology.attach(
      user,
      powers.map((power, beam) => ({ beam, power })),
      leastShare,
    ),
  );
  return topology;
}

function interferersOf(topology, user) {
  const visited = [];
  topology.forEachInterferer(user, (...interferer) => visited.push(interferer));
  return visited;
}

const POWERS = [4, 50, 900, 6, 30, 9];

test('a user is served by its strongest beam, and has links to the next strongest', () => {
  expect([...attached([POWERS], 0).linksOf(0)]).toEqual([2, 1, 4, 5]);
});

test('an interferer with under its share of the noise and interference is white, and none of its power is lost', () => {
  // The noise and the interference are 100 together.
  const topology = attached([POWERS], 0.1);
  expect([...topology.linksOf(0)]).toEqual([2, 1, 4, -1]);
  expect(topology.interferenceAt(0)).toBe(99);
});

test("the other beams of a user's own sector do not interfere, and a neighbour does with the mean of its beams", () => {
  expect(attached([POWERS], 0, 2).interferenceAt(0)).toBe((4 + 50 + 30 + 9) / 2);
});

test("a floor goes to the later half of a user's beams without links", () => {
  const topology = attached([POWERS], 0.4);
  topology.addFloor(0, 10);
  // prettier-ignore
  expect(interferersOf(topology, 0)).toEqual([[1, 50, true], [0, 4, false], [3, 6, false], [4, 35, false], [5, 14, false]]);
});

test('in the uplink a beam hears the users of all other sectors', () => {
  const heard = new HeardUsers(SHAPE, ARRAYS);
  heard.list(attached([POWERS, POWERS.toReversed()], 0));
  const powersAt = (beam) => [...heard.powers.subarray(heard.firsts[beam], heard.firsts[beam + 1])];
  expect([0, 2, 3].map(powersAt)).toEqual([[4, 9], [6], [6]]);
});
