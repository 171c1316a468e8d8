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
import { parseSystem } from '../../studies/nr/setup.js';
import { watchedSlots, type WatchedSlot } from './watched-slots.js';

/** A lobe has a gain at each of so many even steps round the circle, counter-clockwise from the x axis. */
const LOBE_STEPS = 180;
/** A search for a sector's next transmission gives up after so many slots. */
const MOST_SKIPPED_SLOTS = 2000;

/** What holds for the whole drop. Sectors are the real ones, each with all its analogue beams. */
export interface Cast {
  /** `sites` are where the sectors that serve it stand, its own first. Under wrap-around they are the nearest copies. */
  users: (Point & { sector: number; sites: Point[] })[];
  /** By sector: those that share its scheduler, the lead first. */
  clusters: number[][];
  /** One with about the mean number of users. */
  typicalSector: number;
  warmUpSlots: number;
  slots: number;
  slotSeconds: number;
}

export interface Frame extends WatchedSlot {
  /** By sector and RBG, the user of each layer. A cluster's are under its lead. */
  schedule: number[][][];
  /** Of the sector that was asked for, in the downlink: the power that it sends each served user, towards that user's elevation. */
  lobes: { user: number; gains: number[] }[];
}

export type Advance = 'none' | 'one' | 'untilSent';

/** The engine's sectors, which are analogue beams where there are any. */
const sendersOf = ({ system: { setup } }: Drop) =>
  setup.network.sites.flatMap((site) => site.sectors.map((sector) => ({ site, sector })));

function nearestCopy({ system }: Drop, site: Point, place: Point): Point {
  const offset = offsetFrom(site, system.setup.network.wrapShifts, place);
  return { x: place.x - offset.x, y: place.y - offset.y };
}

function castOf(drop: Drop): Cast {
  const { population, topology, shape, system } = drop;
  const senders = sendersOf(drop);
  const users = range(shape.users).map((user) => {
    const { x, y } = population.placeOf(user);
    const home = topology.homeBeam(user);
    const beams = new Set([home, ...(system.cooperation?.mode === 'joint' ? topology.membersWith(home) : [])]);
    const sites = [...beams].map((beam) => nearestCopy(drop, senders[beam].site, { x, y }));
    return { x, y, sector: topology.homeSector(user), sites };
  });
  const clusters = range(topology.sectorCount).map((sector) => topology.clusterOf(sector));
  const { warmUpSlots, slots, slotSeconds } = system;
  return { users, clusters, typicalSector: typicalSector(topology), warmUpSlots, slots, slotSeconds };
}

function lobesOf(drop: Drop, sender: number): Frame['lobes'] {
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
    const { x, y } = drop.population.placeOf(user);
    const from = nearestCopy(drop, site, { x, y });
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
  const slots = watchedSlots(drop);
  let frames: Omit<Frame, 'lobes'>[] = [];
  return {
    cast: castOf(drop),
    /**
     * Runs a slot, or none, or goes on until the sector `shown` sends. Gives the newest of those slots, or else the present
     * one. The last has that sector's lobes.
     */
    advance(how: Advance, shown: number, mostFrames: number): Frame[] {
      const [lead] = topology.clusterOf(shown);
      frames = frames.slice(-1);
      for (let left = { none: 0, one: 1, untilSent: MOST_SKIPPED_SLOTS }[how]; left > 0; left--) {
        const { value: watched } = slots.next();
        if (!watched) break;
        const schedule = range(topology.sectorCount).map((sector) =>
          range(shape.rbgs).map((rbg) => topology.beamsOf(sector).flatMap((beam) => layers.usersOn(beam, rbg))),
        );
        frames = [...frames, { ...watched, schedule }].slice(-mostFrames);
        if (schedule[lead].flat().length > 0) break;
      }
      const senders = system.direction === 'downlink' ? topology.beamsOf(shown) : [];
      const lobes = senders.flatMap((sender) => lobesOf(drop, sender));
      return frames.map((frame) => ({ ...frame, lobes: frame === frames.at(-1) ? lobes : [] }));
    },
  };
}
