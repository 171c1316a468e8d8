// Large-scale parameters and line of sight as fields over the ground (TR 38.901, 7.5 step 4, and 7.6.3). A field is a sum
// of plane waves, keyed by its site, so it needs no grid and no order among users.
import { cosDeg, ln } from '../../../math/portable-math.js';
import { normalOf, type Stream } from '../../../math/random.js';
import { environmentOf } from '../../../radio/environments/registry.js';
import { largeScaleOf } from '../../../radio/large-scale.js';
import { ReplicateFork } from '../../../radio/model/draws.js';
import { offsetFrom, propagationAt, streamOf } from '../../../radio/model/sectors.js';
import type { Point, Setup } from '../../../radio/model/setup.js';
import type { Tr38901Propagation } from '../../../radio/model/tr38901.js';
import { drawUser } from '../../../radio/reference/tr38901-loss.js';
import { FIELD_VALUES } from '../phy/phy.js';

const WAVES = 32;
const STATES = ['los', 'nlos', 'indoor'] as const;
const PARAMETERS = FIELD_VALUES - 1;

/**
 * A field whose values are standard normal, and correlate as exp(−distance / `correlationMetres`). That function's
 * spectrum in the plane has the wavenumber √(1 / (1 − u)² − 1) / `correlationMetres` at its quantile u, and each wave takes
 * one from its own stratum of u. Rayleigh amplitudes make every value exactly normal.
 */
export function gaussianField(random: Stream, correlationMetres: number): (point: Point) => number {
  const waves = Array.from({ length: WAVES }, (_, wave) => {
    const tail = 1 - (wave + random.uniform(4 * wave)) / WAVES;
    const degreesPerMetre = (180 * Math.sqrt(1 / (tail * tail) - 1)) / (Math.PI * correlationMetres);
    const [x, y] = random.phasor(4 * wave + 1);
    return {
      x: x * degreesPerMetre,
      y: y * degreesPerMetre,
      phaseDeg: 360 * random.uniform(4 * wave + 2),
      amplitude: Math.sqrt((-2 * ln(random.uniform(4 * wave + 3))) / WAVES),
    };
  });
  return (point) =>
    waves.reduce(
      (total, { x, y, phaseDeg, amplitude }) => total + amplitude * cosDeg(x * point.x + y * point.y + phaseDeg),
      0,
    );
}

/** Returns the function that writes one user's `FIELD_VALUES` for every site. Each state, and each floor, has fields of its own. */
export function createFields(setup: Setup, random: Stream): (out: Float64Array, place: Point, mobile: Stream) => void {
  const sites = setup.network.sites.map((site, place) => {
    const model = propagationAt(setup, site) as Tr38901Propagation;
    const [stream, fields] = [streamOf(site, place), new Map<number, ReturnType<typeof gaussianField>>()];
    const valueAt = (number: number, correlationMetres: number, point: Point): number => {
      if (!fields.has(number))
        fields.set(
          number,
          gaussianField(random.fork(ReplicateFork.Fields).fork(stream).fork(number), correlationMetres),
        );
      return fields.get(number)!(point);
    };
    const { pathTo } = largeScaleOf(model);
    return { site, model, stream, valueAt, pathTo, distances: environmentOf(model).correlationMetres(model) };
  });
  return (out, place, mobile) => {
    const { users } = sites[0].model;
    const user = drawUser(users, mobile);
    const floor = Math.round((user.heightMetres - users.heightMetres) / 3);
    sites.forEach(({ site, stream, valueAt, distances, pathTo }, index) => {
      const offset = offsetFrom(site, setup.network.wrapShifts, place);
      const probability = pathTo(offset, { own: mobile, link: mobile.fork(stream) }).losProbability;
      const isLos =
        probability >= 1 || (probability > 0 && valueAt(0, distances.losState, offset) < normalOf(probability));
      const state = user.indoors ? 'indoor' : isLos ? 'los' : 'nlos';
      const first = 1 + (STATES.indexOf(state) + floor) * PARAMETERS;
      for (let k = 0; k < PARAMETERS; k++)
        out[index * FIELD_VALUES + k] = valueAt(first + k, distances[state][k], offset);
      out[index * FIELD_VALUES + PARAMETERS] = Number(isLos);
    });
  };
}
