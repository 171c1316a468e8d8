// A map's pictures: its pixels in a PNG, and a spot's profile.
import { Resvg } from '@resvg/resvg-wasm';
import { expect, test } from 'vitest';
import { figuresOf, toPng, toSvg } from '../../src/figures.node.js';
import { coverageMap } from '../../src/index.node.js';
import { profilePanel } from '../../src/studies/map/output/profile-panel.js';

test('a PNG of a layer of classes has no colours between them', async () => {
  const map = await coverageMap({ network: { sites: 1 } }, { step: 100, threads: 1 });
  const figure = (await figuresOf(map)).find(({ name }) => name === 'server');
  const [image] = /<image [^>]*>/.exec(toSvg(figure));
  const frame = (body: string, side: number) =>
    `<svg xmlns="http://www.w3.org/2000/svg" width="${side}" height="${side}">${body}</svg>`;
  const png = Buffer.from(await toPng(frame(image, 800))).toString('base64');
  // Drawn at its own size, a PNG gives its pixels back.
  const { pixels } = new Resvg(frame(`<image href="data:image/png;base64,${png}"/>`, 2000)).render();
  const opaque = new Uint32Array(pixels.slice().buffer).filter((color) => color >>> 24 === 255);
  expect(new Set(opaque).size).toBe(3);
});

test('a place at the foot of its mast has no profile', () => {
  const ground = { groundMetres: [300, 300], clutterMetres: [0, 0], mastMetres: 25, mobileMetres: 1.5, carrierHz: 2e9 };
  expect(profilePanel({ ...ground, distancesKm: [0, 0] })).toBeUndefined();
  expect(profilePanel({ ...ground, distancesKm: [0, 0.03] })).toBeDefined();
});
