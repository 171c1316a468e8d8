// The arrays that `mimocell channels` writes. docs/guides/channels.md lists them.
import type { ChannelSnapshot } from '../../channels/snapshot.js';
import { portCount } from '../../model/antenna.js';
import { subbandFrequenciesHz, type Ray } from '../../model/engine.js';
import { channelModelOf, raysByTap } from '../../model/propagation.js';
import type { ResolvedScenario } from '../../scenario/schema.js';
import { toSetup } from '../../scenario/setup.js';
import type { ArraySpec } from '../arrays/writer.js';

/** Rises if an array is renamed or changes its meaning. */
const FORMAT = 1;

export type FixedArray = ArraySpec & { values: ArrayLike<number> };

/** Its `shape` lacks the first axis, the snapshots. */
export type SnapshotArray = ArraySpec & { of(snapshot: ChannelSnapshot): ArrayLike<number> };

/** In a MAT-file, H and R are (rx, tx, subband, snapshot), as `mimocell capacity` reads them. */
const MATRICES_FIRST = [2, 3, 1, 0];

export function fixedArrays(scenario: ResolvedScenario): FixedArray[] {
  const setup = toSetup(scenario);
  const { sites } = setup.network;
  const list = (name: string, type: ArraySpec['type'], values: ArrayLike<number>) => ({
    name,
    type,
    shape: [values.length],
    values,
  });
  const json = JSON.stringify(scenario).replace(
    /[^ -~]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return [
    list('format', 'integer', [FORMAT]),
    list('scenario', 'text', new TextEncoder().encode(json)),
    list('frequencies', 'real', subbandFrequenciesHz(setup)),
    {
      ...list(
        'site_positions',
        'real',
        sites.flatMap(({ x, y }) => [x, y]),
      ),
      shape: [sites.length, 2],
    },
    list(
      'sector_sites',
      'integer',
      sites.flatMap(({ sectors }, site) => sectors.map(() => site)),
    ),
    list(
      'sector_boresights',
      'real',
      sites.flatMap(({ sectors }) => sectors.map(({ boresightDeg }) => boresightDeg)),
    ),
    list(
      'ray_paths',
      'integer',
      raysByTap(setup).flatMap((rays, path) => new Array<number>(rays).fill(path)),
    ),
  ];
}

export function snapshotArrays(scenario: ResolvedScenario, withResponse: boolean): SnapshotArray[] {
  const setup = toSetup(scenario);
  const [{ sites }, rays] = [setup.network, raysByTap(setup)];
  const [sectors, rx, tx] = [sites.flatMap((site) => site.sectors).length, portCount(setup.ms), portCount(setup.bs)];
  const rayCount = rays.reduce((sum, own) => sum + own);
  const real = (name: string, shape: number[], of: SnapshotArray['of']): SnapshotArray => ({
    name,
    type: 'real',
    shape,
    of,
  });

  const perRay = new Float64Array(sites.length * rayCount);
  const ofRays = (name: string, valueOf: (ray: Ray) => number) =>
    real(name, [sites.length, rayCount], ({ links }) => {
      links.forEach((link, site) =>
        link.rays.forEach((ray, index) => (perRay[site * rayCount + index] = valueOf(ray))),
      );
      return perRay;
    });
  const zeniths = [
    ofRays('ray_zod', (ray) => ray.departureZenithDeg),
    ofRays('ray_zoa', (ray) => ray.arrivalZenithDeg),
  ];

  let latest: [ChannelSnapshot, ReturnType<ChannelSnapshot['response']>] | undefined;
  const ofResponse = (name: string, part: 'channel' | 'covariance', columns: number): SnapshotArray => ({
    name,
    type: 'complex',
    shape: [setup.radio.subbands, rx, columns],
    matlabAxes: MATRICES_FIRST,
    of(snapshot) {
      if (latest?.[0] !== snapshot) latest = [snapshot, snapshot.response()];
      return latest[1][part].data;
    },
  });

  return [
    { name: 'taps', type: 'complex', shape: [sectors, rays.length, rx, tx], of: ({ taps }) => taps.data },
    real('delays', [sectors, rays.length], ({ delays }) => delays),
    { name: 'serving', type: 'integer', shape: [], of: ({ serving }) => [serving] },
    real('positions', [2], ({ position }) => [position.x, position.y]),
    ...scenario.csit.map((mode) => real(`capacity_${mode}`, [], ({ capacity }) => [capacity[mode]!])),
    real('orientations', [], ({ orientationDeg }) => [orientationDeg]),
    real('sinr_db', [], ({ sinrDb }) => [sinrDb]),
    real('coupling_loss_db', [], ({ couplingLossDb }) => [couplingLossDb]),
    real('loss_db', [sites.length], ({ links }) => links.map(({ lossDb }) => lossDb)),
    ofRays('ray_powers', (ray) => ray.power),
    ofRays('ray_aod', (ray) => ray.departureAzimuthDeg),
    ofRays('ray_aoa', (ray) => ray.arrivalAzimuthDeg),
    ...(channelModelOf(setup.propagation).hasElevation ? zeniths : []),
    ...(withResponse ? [ofResponse('H', 'channel', tx), ofResponse('R', 'covariance', rx)] : []),
  ];
}
