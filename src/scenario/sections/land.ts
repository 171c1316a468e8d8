// The sections `terrain` and `tuning`, which tie an environment's loss to a real place.
import * as z from 'zod';
import { anyOf, withWrapAround, type Rule } from '../context.js';
import { choice, fileOr, filePath, quantity, table, text, textOrCode } from '../fields.js';
import { LIMITS } from '../limits.js';
import { isLength, quantityFault } from '../units.js';
import { CRS_CHARACTERS, tableOf } from './planning.js';

const about = (label: string) => ({ label, description: label });

/** P.1812 holds up to this frequency. */
const HIGHEST_HZ = 6e9;

const withoutLossOfItsOwn: Rule = ({ channel }) => channel.model === 'paths' && 'channel.file has the whole loss';

const withoutGround: Rule = ({ environment, profile }) =>
  profile.defaults['terrain.clutter'] === undefined && `The environment ${environment} is not out of doors`;

const withoutElevation: Rule = (s) => !s.isGiven('terrain.elevation') && 'It needs the heights of terrain.elevation';

const withoutLandCover: Rule = ({ terrain }) =>
  isLength(terrain.clutter) && 'It needs a raster of land cover in terrain.clutter';

const clutterHeight = quantity('length', LIMITS.terrainClutterMetres, about('Clutter'));

export const terrainKeys = {
  elevation: fileOr(
    z.array(filePath).min(1).max(LIMITS.rasterFiles),
    'a raster of heights or a folder of them, or a list of paths',
    {
      label: 'Elevation',
      description:
        'The heights of the bare ground: a GeoTIFF, an .hgt file or an ASCII grid, a list of them, or a folder.',
      aliases: ['dem', 'dtm', 'srtm'],
      absent: anyOf(withoutLossOfItsOwn, withoutGround),
      fault: (s) =>
        s.radio.carrierHz > HIGHEST_HZ
          ? 'The loss over terrain is that of ITU-R P.1812, which holds only up to 6 GHz. Lower radio.carrier, or leave the terrain out.'
          : withWrapAround(s),
    },
  ),
  clutter: fileOr(z.number(), 'a raster of land cover, or one height such as 10 m', {
    label: 'Clutter',
    description: 'Buildings and trees: a raster of land cover, or one height for all the ground.',
    aliases: ['landCover'],
    absent: withoutElevation,
    fault: ({ terrain: { clutter } }) =>
      isLength(clutter) && quantityFault('length', clutter!, LIMITS.terrainClutterMetres),
  }),
  classes: table(tableOf(clutterHeight, '{ 50: 20 m, 10: 12 m }'), {
    label: 'Classes',
    description: 'The clutter’s height for classes of the land cover, such as { 50: 20 m }.',
    absent: anyOf(withoutElevation, withoutLandCover),
    fault: ({ terrain }) =>
      Object.keys(terrain.classes!).some((name) => !/^\d+$/.test(name)) && 'A class is a whole number.',
  }),
  unit: choice(['m', 'ft'], {
    label: 'Unit of the heights',
    description: 'For a raster of heights that does not name its own.',
    absent: withoutElevation,
  }),
  crs: textOrCode(CRS_CHARACTERS, {
    label: 'Coordinate system of the rasters',
    description:
      'For a raster that names none, or one that is not known: a code such as EPSG:32633, a PROJ string or WKT.',
    absent: withoutElevation,
  }),
};

export const tuningKeys = {
  offset: quantity('ratio', LIMITS.tuningDb, {
    label: 'Offset of the loss',
    description: 'It is added to the loss of every link.',
    absent: withoutLossOfItsOwn,
  }),
  slope: quantity('ratio', LIMITS.tuningDb, {
    label: 'Slope of the loss',
    description: 'It is added to the loss for each decade of distance from 1 km.',
    absent: withoutLossOfItsOwn,
  }),
  sites: table(tableOf(quantity('ratio', LIMITS.tuningDb, about('Offset')), '{ Hill: 2 dB }'), {
    label: 'Offsets of sites',
    description: 'A further offset for each site by name, such as { Hill: 2 dB }.',
    absent: withoutLossOfItsOwn,
  }),
  error: quantity('ratio', [0, LIMITS.tuningDb[1]], {
    label: 'Error of the tuning',
    description: 'The RMS error on measurements that the fit did not see. It changes no loss, and every map states it.',
    absent: withoutLossOfItsOwn,
  }),
  model: text(LIMITS.titleCharacters, {
    label: 'Model of the tuning',
    description: 'The loss that it was fitted to: P.1812, or an environment. With another, a remark says so.',
    absent: withoutLossOfItsOwn,
  }),
  carrier: quantity('frequency', LIMITS.carrierHz, {
    label: 'Carrier of the tuning',
    description: 'The carrier that it was fitted at. In another band, a remark says so.',
    absent: withoutLossOfItsOwn,
  }),
};
