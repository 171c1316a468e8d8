// An export's arrays in the layout that `channel.model: paths` reads. docs/guides/paths.md describes it.
import { greatestIndex } from 'd3-array';
import { wrapDeg } from '../../../math/portable-math.js';
import { PlaceValue } from '../../../radio/model/path-layout.js';
import { raysByTap } from '../../../radio/model/propagation.js';
import { sectorSites, streamOf } from '../../../radio/model/sectors.js';
import type { Setup } from '../../../radio/model/setup.js';
import type { Link, PolarisedRay } from '../../../radio/reference/link.js';
import { drawLink } from '../../../radio/reference/links.js';
import { mobileIn } from '../../../radio/reference/mobile.js';
import { polarisationMatrix } from '../../../radio/reference/taps.js';
import type { ParsedScenario } from '../../../scenario/parsed.js';
import { labelsOf } from '../channels/labels.js';
import type { Inspected, Sampler } from '../channels/snapshot.js';
import type { FixedArray } from './fixed-arrays.js';
import { latestOf, type SnapshotArray } from './snapshot-arrays.js';

/**
 * The reference draws the links again, from the kernel's random numbers. A drawn ray has other phases in each sector, and the
 * layout has one gain for a site. That is the serving sector's, or else that of the sector which faces the mobile.
 */
function linksOf(setup: Setup, { batch, position, detail }: Inspected) {
  const mobile = mobileIn(setup, batch, position, 0, 0);
  const sites = sectorSites(setup.network);
  const links = setup.network.sites.map((site, number) => {
    const view = mobile.sites[number];
    const facing = greatestIndex(site.sectors, ({ boresightDeg }) =>
      Math.cos(((view.bearingDeg - boresightDeg) * Math.PI) / 180),
    )!;
    const sector = sites[detail.serving] === number ? detail.serving - sites.indexOf(number) : facing;
    return { ...drawLink(setup, site, mobile, view), random: view.random.fork(streamOf(site.sectors[sector], sector)) };
  });
  return { links, heightMetres: position.paths?.[PlaceValue.Z] ?? labelsOf(setup, mobile, 0).heightMetres };
}

export function pathArrays({ setup }: Sampler): SnapshotArray[] {
  const shape = [setup.network.sites.length, raysByTap(setup).reduce((sum, own) => sum + own)];
  const drawn = latestOf((inspected) => linksOf(setup, inspected));
  const ofRays = (name: string, valueOf: (ray: PolarisedRay, link: Link) => number): SnapshotArray => ({
    ...{ name, type: 'real', shape },
    of: (inspected) =>
      drawn(inspected).links.flatMap((link) => link.rays.map((ray) => (ray.power > 0 ? valueOf(ray, link) : 0))),
  });

  function gains(inspected: Inspected): Float64Array {
    const values = new Float64Array(8 * shape[0] * shape[1]);
    drawn(inspected).links.forEach(({ rays, lossDb, random }, site) =>
      rays.forEach((ray, index) => {
        if (ray.power === 0) return;
        const amplitude = Math.sqrt(ray.power * 10 ** (-lossDb / 10));
        polarisationMatrix(ray, index, random).forEach(([re, im], entry) => {
          const at = 8 * (site * shape[1] + index) + 2 * entry;
          values[at] = amplitude * re;
          values[at + 1] = amplitude * im;
        });
      }),
    );
    return values;
  }

  return [
    { name: 'gain', type: 'complex', shape: [...shape, 2, 2], of: gains },
    ofRays('delay', ({ tap }, { delaysSeconds }) => delaysSeconds[tap]),
    ofRays('aod', (ray) => wrapDeg(ray.departureAzimuthDeg)),
    ofRays('zod', (ray) => ray.departureZenithDeg),
    ofRays('aoa', (ray) => wrapDeg(ray.arrivalAzimuthDeg)),
    ofRays('zoa', (ray) => ray.arrivalZenithDeg),
    {
      name: 'positions',
      type: 'real',
      shape: [3],
      of: (own) => [own.position.x, own.position.y, drawn(own).heightMetres],
    },
  ];
}

export function fixedPathArrays({ setup }: Sampler, { pathsFile, bs, radio }: ParsedScenario): FixedArray[] {
  const { sites } = setup.network;
  const positions = sites.flatMap(
    (site, number) =>
      pathsFile?.sitePositions[streamOf(site, number)] ?? [site.x, site.y, site.heightMetres ?? bs.heightMetres ?? 0],
  );
  return [
    { name: 'site_positions', type: 'real', shape: [sites.length, 3], values: positions },
    { name: 'frequency', type: 'real', shape: [1], values: [radio.carrierHz] },
  ];
}
