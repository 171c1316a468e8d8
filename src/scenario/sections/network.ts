// The section `network`. ../network.ts lays out its sites and its studied area.
import { hallGrid } from '../../radio/geometry/hall.js';
import type { Beamforming, Interferers } from '../../radio/model/delivery.js';
import { anyOf, unlessListed, withoutFastFading, withOwnPaths, type Context, type Rule } from '../context.js';
import { choice, choiceOrFile, countOr, flag, number, pointsOrFile, quantity, type Parsed } from '../fields.js';
import { LIMITS } from '../limits.js';
import { planningKeys } from './planning.js';

export function siteCount({ network, listedSites, hall }: Context): number {
  if (!hall || network.sites !== 'hall') return listedSites?.length ?? Number(network.sites);
  const { columns, rows } = hallGrid(network.hallLengthMetres!, network.hallWidthMetres!, network.siteDistanceMetres!);
  return columns * rows;
}

export const sectorCount = (s: Context): number =>
  s.listedSites?.reduce((count, site) => count + (site.sectors?.length ?? s.network.sectors!), 0) ??
  siteCount(s) * s.network.sectors!;

/** A factory's size sets its delay spread, whatever places its sites. */
const withoutHall = anyOf(
  unlessListed,
  ({ network, profile }) =>
    network.sites !== 'hall' &&
    !profile.keys.includes('network.hallHeight') &&
    `It lays out a hall's sites, and network.sites is ${network.sites}`,
);

const withListedSites: Rule = ({ listedSites }) => listedSites && 'The file places the sites';
const withoutInterference: Rule = ({ network }) => !network.interference && 'network.interference is false';
const withNoInterferer: Rule = (s) => {
  const sectors = s.listedSites?.[0].sectors?.length ?? s.network.sectors!;
  return (
    !s.isGiven('network.changes') &&
    siteCount(s) === 1 &&
    sectors <= s.network.reuse &&
    "no other sector shares the serving sector's band"
  );
};

export const networkKeys = {
  sites: choiceOrFile([1, 7, 19, 'hall'], 'a list of sites', {
    label: 'Sites',
    description: 'How many on a hexagonal grid, hall for a square grid that fills a hall, or a file that lists them.',
    default: 7,
    aliases: ['cells'],
    absent: withOwnPaths,
    fault: ({ network, hall, environment }) =>
      network.sites === 'hall' &&
      !hall &&
      `${environment} is outdoors. Use an office or a factory as the environment, or 1, 7 or 19 sites.`,
  }),
  sectors: choice([1, 3, 6], {
    label: 'Sectors',
    description: 'Of each site.',
    default: 3,
    absent: ({ listedSites }) => listedSites?.every((site) => site.sectors) && 'The file gives every site its sectors',
  }),
  wrapAround: flag({
    label: 'Wrap-around',
    description: 'Whether the grid repeats, so that each site sends from its nearest copy.',
    default: false,
    absent: anyOf(
      withListedSites,
      ({ network, hall }) => hall && network.sites === 'hall' && 'A hall ends at its walls',
    ),
    follows: ({ network }) => (network.sites === 1 ? false : undefined),
  }),
  area: pointsOrFile(LIMITS.areaCorners, '[[0, 0], [500, 0], [0, 500]]', 'a GeoJSON or KML file', {
    label: 'Studied area',
    description:
      "The corners of a polygon for the mobiles: [x, y] in metres, or [latitude, longitude] as in the sites' file. Or a GeoJSON or KML file.",
    absent: withOwnPaths,
  }),
  siteDistance: quantity('length', LIMITS.siteDistanceMetres, {
    label: 'Site distance',
    description: 'Between neighbouring sites.',
    default: '1000 m',
    primary: true,
    aliases: ['isd', 'interSiteDistance', 'distance'],
    absent: withListedSites,
    unused: (s) =>
      s.network.interferers !== 'beamforming' &&
      (s.network.sites === 'hall'
        ? siteCount(s) === 1 && 'the hall has room for only one site'
        : s.network.sites === 1 && s.network.area && 'there is one site, and network.area places the mobiles'),
  }),
  hallLength: quantity('length', LIMITS.hallSideMetres, {
    label: 'Hall length',
    description: 'Along x. The hall has as many columns of sites as network.siteDistance goes into this.',
    absent: withoutHall,
  }),
  hallWidth: quantity('length', LIMITS.hallSideMetres, {
    label: 'Hall width',
    description: 'Along y. The hall has as many rows of sites as network.siteDistance goes into this.',
    absent: withoutHall,
  }),
  hallHeight: quantity('length', LIMITS.hallHeightMetres, {
    label: 'Hall height',
    description: "Of a factory's ceiling. With the length and width, it sets the delay spread.",
    aliases: ['ceiling'],
    absent: unlessListed,
    unused: withoutFastFading,
  }),
  minDistance: quantity('length', LIMITS.minDistanceMetres, {
    label: 'Minimum distance',
    description: 'No mobile is nearer to a site than this.',
    default: '35 m',
    unused: withOwnPaths,
  }),
  interference: flag({
    label: 'Interference',
    description: 'Whether the other sectors send.',
    default: true,
    unused: withNoInterferer,
  }),
  load: number([0, 1], {
    label: 'Load',
    description: 'The chance that an interferer is sending.',
    default: 1,
    absent: withoutInterference,
    unused: withNoInterferer,
  }),
  reuse: choice([1, 3], {
    label: 'Frequency reuse',
    description: 'With 3, each sector puts its power in a third of the band, and neighbours take other thirds.',
    default: 1,
  }),
  interferers: choice(['equal-power', 'beamforming'], {
    label: 'Interferers',
    description: 'They send equal power from every antenna, or one beam towards a user of their own.',
    default: 'equal-power',
    absent: withoutInterference,
    unused: anyOf(
      withNoInterferer,
      ({ network }) => network.load === 0 && 'network.load is 0',
      ({ bs }) => bs.antennas === 1 && 'one antenna forms no beam',
    ),
  }),
  strongestInterferers: countOr(['all'], LIMITS.strongestInterferers, {
    label: 'Strongest interferers',
    description: 'How many interferers keep their channel matrices. The others become white noise of their mean power.',
    default: 'all',
    absent: withoutInterference,
    unused: anyOf(
      withNoInterferer,
      ({ network }) => network.load === 0 && 'network.load is 0',
      (s) => {
        // Each analogue beam of a neighbour is an interferer of its own.
        const beams = s.bs.beams?.length ?? 1;
        const others = (sectorCount(s) - 1) * beams;
        return (
          !s.isGiven('network.changes') &&
          Number(s.network.strongestInterferers) >= others &&
          `there are only ${others} ${beams > 1 ? 'beams of ' : ''}other sectors`
        );
      },
    ),
  }),
  shadowingCorrelation: number([0, 1], {
    label: 'Shadowing correlation',
    description: 'Between the sites that one mobile sees. In macro cells it is 0.5 by default and at most 0.52.',
    default: 0,
    absent: unlessListed,
    follows: ({ preset }) => (preset === 'tr25996' ? 0.5 : undefined),
    unused: (s) =>
      !s.isGiven('network.changes') &&
      siteCount(s) === 1 &&
      'with one site, it changes only which random numbers are used',
  }),
  ...planningKeys,
};

/** @param beamforming Gives the wedge of an interferer's users, which depends on the sites. */
export function toInterferers(network: Parsed<typeof networkKeys>, beamforming: () => Beamforming): Interferers {
  const { load = 1, reuse, interferers, strongestInterferers } = network;
  return {
    load,
    bandShare: 1 / reuse,
    ...(interferers === 'beamforming' && { beamforming: beamforming() }),
    ...(typeof strongestInterferers === 'number' && { strongest: strongestInterferers }),
  };
}
