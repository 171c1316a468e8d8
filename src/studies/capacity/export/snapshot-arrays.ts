// The arrays of an export that have a row for each snapshot. docs/guides/data-sets.md lists them.
import type { ArraySpec } from '../../../output/arrays/writer.js';
import { portCount } from '../../../radio/model/antenna.js';
import { subbandFrequenciesHz, type InspectionScope, type Ray } from '../../../radio/model/engine.js';
import { pathsFileOf } from '../../../radio/model/paths.js';
import { channelModelOf, raysByTap } from '../../../radio/model/propagation.js';
import { sectorSites } from '../../../radio/model/sectors.js';
import type { Mode } from '../../../radio/model/setup.js';
import { mobileIn } from '../../../radio/reference/mobile.js';
import { labelsOf, type Labels } from '../channels/labels.js';
import { transform } from '../channels/response.js';
import { sectorDelays, toSnapshot, type ChannelSnapshot, type Inspected, type Sampler } from '../channels/snapshot.js';

/** Its `shape` is that of one snapshot at one instant. */
export interface SnapshotArray extends ArraySpec {
  /** What the kernel must compute for it, beyond the links and the choice of the serving sector. */
  needs?: 'rays' | 'serving taps' | 'all taps' | 'rates';
  /** Its values hold until the next call. */
  of(inspected: Inspected): ArrayLike<number>;
}

/** Whether it changes as the mobile moves, and so has an axis of steps in a time series. */
export const isFading = ({ needs }: SnapshotArray): boolean => needs !== undefined && needs !== 'rays';

/** The least work that gives these arrays. */
export function scopeOf(arrays: SnapshotArray[]): InspectionScope {
  const needs = new Set(arrays.map((array) => array.needs));
  const taps = needs.has('all taps') ? 'all' : needs.has('serving taps') ? 'serving' : 'none';
  return { taps, hasRays: needs.has('rays'), hasRates: needs.has('rates') };
}

/** For a value that several arrays take from one snapshot. */
export function latestOf<Value>(compute: (inspected: Inspected) => Value): (inspected: Inspected) => Value {
  let latest: [Inspected, Value] | undefined;
  return (inspected) => (latest?.[0] === inspected ? latest : (latest = [inspected, compute(inspected)]))[1];
}

const real = (name: string, shape: number[], of: SnapshotArray['of']): SnapshotArray => ({
  name,
  type: 'real',
  shape,
  of,
});

function rayArrays({ setup }: Sampler): SnapshotArray[] {
  const shape = [setup.network.sites.length, raysByTap(setup).reduce((sum, own) => sum + own)];
  const values = new Float64Array(shape[0] * shape[1]);
  const ofRays = (name: string, valueOf: (ray: Ray) => number): SnapshotArray => ({
    ...real(name, shape, ({ detail }) => {
      detail.links.forEach(({ rays }, site) =>
        rays.forEach((ray, at) => (values[site * shape[1] + at] = valueOf(ray))),
      );
      return values;
    }),
    needs: 'rays',
  });
  const zeniths = [
    ofRays('ray_zod', (ray) => ray.departureZenithDeg),
    ofRays('ray_zoa', (ray) => ray.arrivalZenithDeg),
  ];
  return [
    ofRays('ray_powers', (ray) => ray.power),
    ofRays('ray_aod', (ray) => ray.departureAzimuthDeg),
    ofRays('ray_aoa', (ray) => ray.arrivalAzimuthDeg),
    ...(channelModelOf(setup.propagation).hasElevation ? zeniths : []),
  ];
}

function responseArrays({ setup }: Sampler, snapshotOf: (inspected: Inspected) => ChannelSnapshot): SnapshotArray[] {
  const [rx, tx, sites] = [portCount(setup.ms), portCount(setup.bs), sectorSites(setup.network)];
  const [frequencies, shape] = [subbandFrequenciesHz(setup), [1, raysByTap(setup).length, rx, tx]];
  const length = 2 * shape[1] * rx * tx;
  let channel: Float64Array | undefined;
  function servingChannel({ detail: { taps, links, serving } }: Inspected): Float64Array {
    const data = taps.length === length ? taps : taps.subarray(serving * length, (serving + 1) * length);
    channel ??= new Float64Array(2 * frequencies.length * rx * tx);
    transform({ taps: { shape, data }, delays: links[sites[serving]].delaysSeconds, frequencies }, 0, channel);
    return channel;
  }
  const covariance = (inspected: Inspected) => snapshotOf(inspected).response().covariance.data;
  return [
    { name: 'H', type: 'complex', shape: [frequencies.length, rx, tx], needs: 'serving taps', of: servingChannel },
    { name: 'R', type: 'complex', shape: [frequencies.length, rx, rx], needs: 'all taps', of: covariance },
  ];
}

function labelArrays({ setup }: Sampler): SnapshotArray[] {
  const sites = sectorSites(setup.network);
  const labels = latestOf(({ batch, position, detail }) =>
    labelsOf(setup, mobileIn(setup, batch, position, 0, 0), sites[detail.serving]),
  );
  const label = (name: string, type: ArraySpec['type'], field: keyof Labels): SnapshotArray => ({
    ...real(name, [], (inspected) => [Number(labels(inspected)[field])]),
    type,
  });
  return [
    label('los', 'boolean', 'isLos'),
    label('indoors', 'boolean', 'isIndoors'),
    label('heights', 'real', 'heightMetres'),
  ];
}

export const capacityName = (mode: Mode): string => `capacity_${mode}`;

/** @param modes Those of the scenario, in its order. */
export function snapshotArrays(sampler: Sampler, modes: readonly Mode[]) {
  const { setup } = sampler;
  const [sites, paths] = [sectorSites(setup.network), raysByTap(setup).length];
  const snapshotOf = latestOf((inspected) => toSnapshot(setup, inspected));
  const usual: SnapshotArray[] = [
    {
      name: 'taps',
      type: 'complex',
      shape: [sites.length, paths, portCount(setup.ms), portCount(setup.bs)],
      needs: 'all taps',
      of: (inspected) => snapshotOf(inspected).taps.data,
    },
    real('delays', [sites.length, paths], ({ detail }) => sectorDelays(sites, detail)),
    { name: 'serving', type: 'integer', shape: [], of: ({ detail }) => [detail.serving] },
    real('positions', [2], ({ position }) => [position.x, position.y]),
    ...modes.map((mode): SnapshotArray => ({
      ...real(capacityName(mode), [], ({ detail }) => [detail.capacity[setup.modes.indexOf(mode)]]),
      needs: 'rates',
    })),
    real('orientations', [], ({ detail }) => [detail.orientationDeg]),
    real('sinr_db', [], ({ detail }) => [detail.sinrDb]),
    real('coupling_loss_db', [], ({ detail }) => [detail.couplingLossDb]),
    real('loss_db', [setup.network.sites.length], ({ detail }) => detail.links.map(({ lossDb }) => lossDb)),
    ...rayArrays(sampler),
  ];
  return {
    usual,
    response: responseArrays(sampler, snapshotOf),
    labels: pathsFileOf(setup.propagation) ? [] : labelArrays(sampler),
  };
}
