// What a dropped file is taken for, by its name and its header.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openDataFile } from '../../src/explorer/form/data-files.js';

const town = (name: string) => readFileSync(`examples/hilly-town/${name}`);

test.each([
  ['a.csv', 'sites', town('sites.csv')],
  ['a.csv', 'demand', town('households.csv')],
  ['homes.csv', 'demand', town('homes.csv')],
  ['roofs.csv', 'candidates', town('roofs.csv')],
  ['a.csv', 'drive', town('drive.csv')],
  ['a.txt', 'drive', 'Timestamp\tLongitude\tLatitude\tLevel\tBearing\n1\t11.1\t47.2\t-90\t20\n'],
  ['a.csv', 'sites', 'site,x,y,users\nA,0,0,40\n'],
  ['a.csv', 'sites', 'x,y,azimuth,loss (dB)\n0,0,30,2\n'],
  ['a.geojson', 'area', town('boundary.geojson')],
  ['a.tif', 'heights', town('heights.tif')],
  ['aut_ppp_2020.tif', 'demand', town('heights.tif')],
  ['a.csv', 'pattern', 'angle_deg,gain_dbi\n0,10\n90,low\n180,-10\n270,0\n'],
])('case %#: %s is taken for %s', async (name, role, bytes) => {
  expect((await openDataFile({ name, file: new Blob([bytes]) }, [], {})).role).toBe(role);
});
