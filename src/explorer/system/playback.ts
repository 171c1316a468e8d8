// A run's first drop, one slot at a time, as the page draws it.
import { groups, range } from 'd3-array';
import type { Kernel } from '../../kernel/kernel.js';
import { fastLandLinks } from '../../kernel/terrain.js';
import { atan2Deg } from '../../math/portable-math.js';
import { distanceBetween } from '../../radio/geometry/polygon.js';
import { largeScaleOf } from '../../radio/large-scale.js';
import { antennaOf, offsetFrom, propagationAt } from '../../radio/model/sectors.js';
import type { Point } from '../../radio/model/setup.js';
import { responseOf } from '../../radio/reference/antenna.js';
import type { LoadedTerrain } from '../../radio/terrain/land.js';
import type { ResolvedSystemScenario } from '../../scenario/schema.js';
import { memberColumns } from '../../studies/nr/cooperation/members.js';
import type { Drop } from '../../studies/nr/drop.js';
import { dropOpener } from '../../studies/nr/lone-drops.js';
import { typicalSector } from '../../studies/nr/metrics/schedule-picture.js';
import { dropWorkOf } from '../../studies/nr/plan.js';
import { runSlots } from '../../studies/nr/run.js';
import { parseSystem } from '../../studies/nr/setup.js';

/** A lobe has a gain at each of so many even steps round the circle, counter-clockwise from the x axis. */
const LOBE_STEPS = 180;

/** What holds for the whole drop. Sectors are the real ones, each with all its analogue beams. */
export interface Cast {
  /** `site` is where its server stands, or under wrap-around the nearest copy of that. */
  users: (Point & { sector: number; site: Point })[];
  /** One with about the mean number of users. */
  typicalSector: number;
  warmUpSlots: number;
  slots: number;
}

export interface Frame {
  /** From 0, with the warm-up. */
  slot: number;
  /** By sector and RBG, the user of each layer. */
  schedule: number[][][];
  /** Of the sector that was asked for, in the downlink: the power that it sends each served user, towards that user's elevation. */
  lobes: { user: number; gains: number[] }[];
}

/** The engine's sectors, which are analogue beams where there are any. */
const sendersOf = ({ system: { setup } }: Drop) =>
  setup.network.sites.flatMap((site) => site.sectors.map((sector) => ({ site, sector })));

function castOf(drop: Drop): Cast {
  const { population, topology, shape, system } = drop;
  const senders = sendersOf(drop);
  const users = range(shape.users).map((user) => {
    const { x, y } = population.placeOf(user);
    const { site } = senders[topology.homeBeam(user)];
    const offset = offsetFrom(site, system.setup.network.wrapShifts, { x, y });
    return { x, y, sector: topology.homeSector(user), site: { x: x - offset.x, y: y - offset.y } };
  });
  return { users, typicalSector: typicalSector(topology), warmUpSlots: system.warmUpSlots, slots: system.slots };
}

function lobesOf(drop: Drop, { users }: Cast, sender: number): Frame['lobes'] {
  const [{ setup }, { site, sector }, ports] = [drop.system, sendersOf(drop)[sender], drop.shape.memberPorts];
  const cluster = drop.topology.membersWith(sender);
  const served = groups(
    [...drop.layers.usersOf(cluster[0]).entries()].filter(([, user]) => user >= 0),
    ([, user]) => user,
  );
  const precoders =
    served.length > 0 ? memberColumns(drop.shape, drop.precoder.precodersOf(cluster[0]), cluster.indexOf(sender)) : [];
  const { dropMetres } = largeScaleOf(propagationAt(setup, site));
  const linkTo = setup.land && fastLandLinks(setup.land)(site);
  return served.map(([user, places]) => {
    const { x, y, site: from } = users[user];
    const zenithDeg = 90 + atan2Deg(dropMetres - (linkTo?.({ x, y }).riseMetres ?? 0), distanceBetween(from, { x, y }));
    const gains = range(LOBE_STEPS).map((step) => {
      const { fields, phasors } = responseOf(
        antennaOf(setup, sector),
        (360 * step) / LOBE_STEPS - sector.boresightDeg,
        zenithDeg,
        true,
      );
      let power = 0;
      for (const [place] of places) {
        for (const polarisation of [0, 1]) {
          let [re, im] = [0, 0];
          for (let port = 0, at = 2 * place * ports; port < ports; port++, at += 2) {
            const [field, [cos, sin]] = [
              fields[port % fields.length][polarisation],
              phasors[Math.floor(port / fields.length)],
            ];
            re += field * (cos * precoders[at] - sin * precoders[at + 1]);
            im += field * (cos * precoders[at + 1] + sin * precoders[at]);
          }
          power += re * re + im * im;
        }
      }
      return power;
    });
    return { user, gains };
  });
}

/** @param loaded The scenario's terrain, which only the page can read. */
export async function openPlayback(kernel: Kernel, scenario: ResolvedSystemScenario, loaded?: LoadedTerrain) {
  const work = dropWorkOf(parseSystem(scenario));
  const terrain = work.system.setup.land?.terrain;
  if (terrain) terrain.loaded = loaded;
  const drop = (await dropOpener(kernel, work))(0);
  const { topology, layers, shape, system } = drop;
  const cast = castOf(drop);
  const slots = runSlots(drop);
  let slot = -1;
  return {
    cast,
    /** Runs so many more slots, or to the drop's end, and gives the last with the lobes of one sector. */
    advance(count: number, shown: number): Frame {
      for (let done = 0; done < count; done++) slot = slots.next().value ?? slot;
      const schedule = range(topology.sectorCount).map((sector) =>
        range(shape.rbgs).map((rbg) =>
          topology
            .beamsOf(topology.clusterOf(sector)[0])
            .flatMap((beam) => layers.usersOn(beam, rbg))
            .filter((user) => topology.homeSector(user) === sector),
        ),
      );
      return {
        slot,
        schedule,
        lobes:
          system.direction === 'downlink'
            ? topology.beamsOf(shown).flatMap((sender) => lobesOf(drop, cast, sender))
            : [],
      };
    },
  };
}
