// What a propagation model gives for one site.
import type { Complex } from '../../math/complex-matrix.js';
import type { Stream } from '../../math/random.js';
import { PathDraw, SiteDraw } from '../model/draws.js';
import type { LinkDetail, Ray } from '../model/engine.js';
import type { LossOnLand } from '../terrain/land.js';

export interface SiteView {
  random: Stream;
  distanceMetres: number;
  /** Of the mobile, from the site. */
  bearingDeg: number;
  /** Standard normal: the site's own part of the shadowing. */
  shadowing: number;
  /** In a drop, these take the place of the link's own draws. */
  fields?: { normals: number[]; isLos: boolean };
  /** With terrain or tuning. */
  land?: LossOnLand;
  /** With a user's own paths: the link, as model/path-layout.ts describes it. */
  paths?: Float64Array;
}

export interface PolarisedRay extends Ray {
  /** The amplitude gains from horizontal to vertical polarisation, and from vertical to horizontal. */
  crossPolarGains: readonly [number, number];
  direct?: boolean;
  /** Where the ray is given and not drawn: its polarisation matrix, by rows. */
  matrix?: Complex[];
}

export interface Link extends LinkDetail {
  rays: PolarisedRay[];
}

export const pathDraw = (path: number, draw: number): number => SiteDraw.Paths + path * PathDraw.Count + draw;

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

export function normalised(values: readonly number[]): number[] {
  const total = sum(values);
  return values.map((value) => value / total);
}

export function fromLeast(values: readonly number[]): number[] {
  const least = Math.min(...values);
  return values.map((value) => value - least);
}

/** Independent standard normals, correlated by the lower Cholesky factor of their correlation. */
export const correlated = (factor: readonly number[][], normals: readonly number[]): number[] =>
  factor.map((row) => sum(row.map((weight, column) => weight * normals[column])));

/** The ray along the line between the two ends. */
export function directRay(tap: number, power: number, bearingDeg: number, zenithDeg = 90): PolarisedRay {
  return {
    tap,
    power,
    departureAzimuthDeg: bearingDeg,
    departureZenithDeg: zenithDeg,
    arrivalAzimuthDeg: bearingDeg + 180,
    arrivalZenithDeg: 180 - zenithDeg,
    crossPolarGains: [0, 0],
    direct: true,
  };
}
