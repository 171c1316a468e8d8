// The only place that knows compass bearings, latitudes and longitudes. On the ground, x is east and y is north.
import { atan2Deg, cosDeg, sinDeg } from '../../math/portable-math.js';
import type { Point } from './point.js';

export interface LatLon {
  latitude: number;
  longitude: number;
}

/** WGS 84. */
const EQUATOR_METRES = 6_378_137;
const ECCENTRICITY_SQUARED = 6.69437999014e-3;

/** From a bearing clockwise from north to an angle counter-clockwise from the x axis, from 0° up to 360°. */
export const fromCompass = (bearingDeg: number): number => (((90 - bearingDeg) % 360) + 360) % 360;

/** From values at even steps clockwise round a circle to the same counter-clockwise. */
export const fromClockwise = (values: readonly number[]): number[] => [values[0], ...values.slice(1).reverse()];

/** The mean of places, which may lie on both sides of the 180th meridian. */
export function middleOf(places: readonly LatLon[]): LatLon {
  const sum = (term: (place: LatLon) => number): number => places.reduce((total, place) => total + term(place), 0);
  const [east, ahead] = [sinDeg, cosDeg].map((part) => sum(({ longitude }) => part(longitude)));
  return { latitude: sum(({ latitude }) => latitude) / places.length, longitude: atan2Deg(east, ahead) };
}

/** A place on the plane that touches the Earth at `origin`, and how far true north there is turned from the y axis. */
export function project(place: LatLon, origin: LatLon): Point & { northDeg: number } {
  const fromAxis = ({ latitude }: LatLon): [outwards: number, upwards: number] => {
    const sine = sinDeg(latitude);
    const normal = EQUATOR_METRES / Math.sqrt(1 - ECCENTRICITY_SQUARED * sine * sine);
    return [normal * cosDeg(latitude), normal * (1 - ECCENTRICITY_SQUARED) * sine];
  };
  const [[outwards, upwards], [originOutwards, originUpwards]] = [fromAxis(place), fromAxis(origin)];
  const eastDeg = place.longitude - origin.longitude;
  return {
    x: outwards * sinDeg(eastDeg),
    y:
      (upwards - originUpwards) * cosDeg(origin.latitude) -
      (outwards * cosDeg(eastDeg) - originOutwards) * sinDeg(origin.latitude),
    northDeg: atan2Deg(sinDeg(eastDeg) * sinDeg(place.latitude), cosDeg(eastDeg)),
  };
}

/** How many metres one degree of latitude, and one of longitude, are at a latitude. */
export function metresPerDegree(latitude: number): { north: number; east: number } {
  const flattened = 1 - ECCENTRICITY_SQUARED * sinDeg(latitude) * sinDeg(latitude);
  const normal = ((Math.PI / 180) * EQUATOR_METRES) / Math.sqrt(flattened);
  return { north: (normal * (1 - ECCENTRICITY_SQUARED)) / flattened, east: normal * cosDeg(latitude) };
}

/** The place that `project` puts at a point. Its longitude runs on past ±180°. */
export function unproject({ x, y }: Point, origin: LatLon): LatLon {
  const place = { ...origin };
  for (let step = 0; step < 20; step++) {
    const [at, { north, east }] = [project(place, origin), metresPerDegree(place.latitude)];
    const [cos, sin] = [cosDeg(at.northDeg), sinDeg(at.northDeg)];
    place.latitude += ((y - at.y) * cos - (x - at.x) * sin) / north;
    place.longitude += ((x - at.x) * cos + (y - at.y) * sin) / east;
  }
  return place;
}
