// The model in plain double precision, one snapshot at a time.
import type { Batch, Engine, Inspector, Position, SnapshotDetail } from '../model/engine.js';
import { toDecibels } from '../model/portable-math.js';
import type { Setup } from '../model/setup.js';
import { sum } from './link.js';
import { mobileAt } from './mobile.js';
import { rateOf } from './rate.js';
import { scmLink } from './scm.js';
import { subbandsOf } from './spectrum.js';
import { sectorChannel } from './taps.js';
import { tr38901Link } from './tr38901.js';

/** Of sectors that differ by rounding alone, the first serves. */
const EQUAL_LEVELS = 1 + 1e-12;

function snapshotAt(setup: Setup, batch: Batch, position: Position, draw: number): SnapshotDetail {
  const { network, propagation } = setup;
  const mobile = mobileAt(network, batch, position, draw);
  const links = mobile.sites.map((site) =>
    propagation.model === 'scm' ? scmLink(propagation, setup, mobile, site) : tr38901Link(propagation, mobile, site),
  );
  const sectors = network.sites.flatMap((site, s) =>
    site.sectors.map((sector, k) =>
      sectorChannel(setup, links[s], sector, mobile.orientationDeg, mobile.sites[s].random.fork(k)),
    ),
  );
  const serving = sectors.reduce((best, sector) => (sector.level > best.level * EQUAL_LEVELS ? sector : best));
  const interferers = setup.interference ? sectors.filter((sector) => sector !== serving) : [];
  const subbands = subbandsOf(setup, serving, interferers);
  return {
    orientationDeg: mobile.orientationDeg,
    links,
    taps: Float64Array.from(sectors.flatMap(({ taps }) => taps.flatMap(({ data }) => [...data]))),
    serving: sectors.indexOf(serving),
    sinrDb: toDecibels(serving.level / (1 + sum(interferers.map(({ level }) => level)))),
    couplingLossDb: serving.powerDbm - setup.radio.noiseDbm - toDecibels(serving.level),
    capacity: setup.modes.map((mode) => rateOf(subbands, mode)),
  };
}

export const inspectReference: Inspector = function* (setup, batch) {
  for (const position of batch.positions) {
    for (let draw = 0; draw < batch.draws; draw++) yield snapshotAt(setup, batch, position, draw);
  }
};

export function createReferenceEngine(setups: readonly Setup[]): Engine {
  return {
    run: (batch) =>
      setups.map((setup) => {
        const column = () => new Float64Array(batch.positions.length * batch.draws);
        const columns = {
          capacity: setup.modes.map(column),
          sinrDb: column(),
          couplingLossDb: column(),
          serving: column(),
        };
        let at = 0;
        for (const snapshot of inspectReference(setup, batch)) {
          snapshot.capacity.forEach((value, mode) => (columns.capacity[mode][at] = value));
          for (const name of ['sinrDb', 'couplingLossDb', 'serving'] as const) columns[name][at] = snapshot[name];
          at++;
        }
        return columns;
      }),
  };
}
