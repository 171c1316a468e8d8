// Large-scale parameters and line of sight as fields over the ground (TR 38.901, 7.5 step 4, and 7.6.3). A field is a sum
// of plane waves, keyed by its site, so it needs no grid and no order among users.
import { LAND_VALUES, writeLandValues } from '../../../kernel/blocks/land.js';
import { fastLandLinks } from '../../../kernel/terrain.js';
import { roughCosTurns, roughLn } from '../../../math/portable-math.js';
import { normalOf, type Stream } from '../../../math/random.js';
import { environmentOf } from '../../../radio/environments/registry.js';
import { ReplicateFork } from '../../../radio/model/draws.js';
import { linkLength, pathsFileOf } from '../../../radio/model/paths.js';
import { offsetFrom, propagationAt, streamOf } from '../../../radio/model/sectors.js';
import type { Point, Setup } from '../../../radio/model/setup.js';
import type { Tr38901Propagation } from '../../../radio/model/tr38901.js';
import { drawGeometry, drawUser, type User } from '../../../radio/reference/tr38901-loss.js';
import { lineOfSightOn } from '../../../radio/terrain/land.js';

/** The large-scale values of a user and a site: so many normals, then 1 for line of sight or else 0, and the rest of `LAND_VALUES`. */
export const NORMALS = 7;
export const FIELD_VALUES = NORMALS + LAND_VALUES;

/** How many doubles the kernel is given for a link: those, or else all of a user's own paths. */
export function fieldValuesOf({ propagation }: Setup): number {
  const file = pathsFileOf(propagation);
  return file ? linkLength(file) : FIELD_VALUES;
}

const WAVES = 32;
/** A wave has its turns a metre along x and along y, its phase and its amplitude. */
const WAVE_NUMBERS = 4;
const STATES = ['los', 'nlos', 'indoor'] as const;

type Field = (point: Point) => number;

/**
 * A field whose values are standard normal, and correlate as exp(−distance / `correlationMetres`). That function's
 * spectrum in the plane has the wavenumber √(1 / (1 − u)² − 1) / `correlationMetres` at its quantile u, and each wave takes
 * one from its own stratum of u. Rayleigh amplitudes make every value exactly normal.
 */
export function gaussianField(random: Stream, correlationMetres: number): Field {
  const waves = new Float64Array(WAVES * WAVE_NUMBERS);
  for (let wave = 0; wave < WAVES; wave++) {
    const tail = 1 - (wave + random.uniform(4 * wave)) / WAVES;
    const turnsPerMetre = Math.sqrt(1 / (tail * tail) - 1) / (2 * Math.PI * correlationMetres);
    const direction = random.uniform(4 * wave + 1) - 0.5;
    const first = wave * WAVE_NUMBERS;
    waves[first] = turnsPerMetre * roughCosTurns(direction);
    waves[first + 1] = turnsPerMetre * roughCosTurns(direction - 0.25);
    waves[first + 2] = random.uniform(4 * wave + 2);
    waves[first + 3] = Math.sqrt((-2 * roughLn(random.uniform(4 * wave + 3))) / WAVES);
  }
  return ({ x, y }) => {
    let total = 0;
    for (let first = 0; first < waves.length; first += WAVE_NUMBERS)
      total += waves[first + 3] * roughCosTurns(waves[first] * x + waves[first + 1] * y + waves[first + 2]);
    return total;
  };
}

const fieldStream = (random: Stream, siteStream: number, field: number): Stream =>
  random.fork(ReplicateFork.Fields).fork(siteStream).fork(field);

/** The field that decides a site's line of sight, by the offset from it. */
export function sightField(setup: Setup, random: Stream, number: number): Field {
  const site = setup.network.sites[number];
  const model = propagationAt(setup, site) as Tr38901Propagation;
  return gaussianField(
    fieldStream(random, streamOf(site, number), 0),
    environmentOf(model).correlationMetres(model).losState,
  );
}

/** Users who are drawn one after another stand together, so only the fields of the last few sites are needed again soon. */
const MOST_KEPT_SITES = 1000;

/** For one user, the function that writes the `FIELD_VALUES` of its link to a site. */
export type Fields = (place: Point, mobile: Stream) => (out: Float64Array, site: number) => void;

/** Each state, and each floor, has fields of its own. `random` is the drop's. */
export function createFields(setup: Setup, random: Stream): Fields {
  const links = setup.land && fastLandLinks(setup.land);
  function fieldsOf(number: number) {
    const site = setup.network.sites[number];
    const model = propagationAt(setup, site) as Tr38901Propagation;
    const stream = streamOf(site, number);
    const fields: Field[] = [];
    const fieldOf = (field: number, correlationMetres: number): Field =>
      (fields[field] ??= gaussianField(fieldStream(random, stream, field), correlationMetres));
    const sight = sightField(setup, random, number);
    return {
      site,
      model,
      stream,
      fieldOf,
      sight,
      linkTo: links?.(site),
      distances: environmentOf(model).correlationMetres(model),
    };
  }

  const kept = new Map<number, ReturnType<typeof fieldsOf>>();
  function write(out: Float64Array, number: number, place: Point, mobile: Stream, user: User): void {
    if (kept.size > MOST_KEPT_SITES) kept.clear();
    if (!kept.has(number)) kept.set(number, fieldsOf(number));
    const { site, model, stream, fieldOf, sight, linkTo, distances } = kept.get(number)!;
    const offset = offsetFrom(site, setup.network.wrapShifts, place);
    const view = { random: mobile.fork(stream), distanceMetres: Math.sqrt(offset.x * offset.x + offset.y * offset.y) };
    const probability = environmentOf(model).losProbability(drawGeometry(model, user, view), model);
    const land = linkTo?.(place, user.heightMetres);
    const isLos =
      lineOfSightOn(land) ?? (probability >= 1 || (probability > 0 && sight(offset) < normalOf(probability)));
    const state = user.indoors ? 'indoor' : isLos ? 'los' : 'nlos';
    const floor = Math.round((user.heightMetres - model.users.heightMetres) / 3);
    const first = 1 + (STATES.indexOf(state) + floor) * NORMALS;
    for (let k = 0; k < NORMALS; k++) out[k] = fieldOf(first + k, distances[state][k])(offset);
    writeLandValues(out, NORMALS, isLos, land);
  }

  return (place, mobile) => {
    const user = drawUser((setup.propagation as Tr38901Propagation).users, mobile);
    return (out, site) => write(out, site, place, mobile, user);
  };
}
