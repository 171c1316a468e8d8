// Every WebAssembly variant against `reference`. MIMOCELL_KERNEL=PATH.wasm adds a build of your own.
import { expect, test } from 'vitest';
import { backendOf } from '../../src/kernel/backend.js';
import { loadKernel } from '../../src/kernel/load.node.js';
import { KERNELS } from '../../src/kernel/variants.js';
import { batchOf, worstGap } from '../support/engine.js';
import { SETUPS } from './cases.js';
import { conformanceSuite } from './conformance.js';

const VARIANTS = [...KERNELS.map(({ name }) => name), process.env.MIMOCELL_KERNEL].filter(
  (name) => name && name !== 'reference',
);

conformanceSuite(Object.fromEntries(VARIANTS.map((name) => [name, name])), { simd: 'simd' });

test.each(['suburban-macro', 'polarised SCME with line of sight', 'UMi with a tilted, crossed panel'])(
  "the kernel's rays and taps are the reference's on %s",
  async (name) => {
    const inspect = async (kernel) => [
      ...(await backendOf(await loadKernel(kernel)).createInspector())(SETUPS[name], batchOf({ positions: 2 })),
    ];
    const directions = ({ links }) =>
      links.flatMap(({ rays }) =>
        rays.flatMap(({ power, tap, ...angles }) =>
          ['departureAzimuthDeg', 'departureZenithDeg', 'arrivalAzimuthDeg', 'arrivalZenithDeg'].map(
            (key) => tap + power * Math.sin((angles[key] * Math.PI) / 180 + 1),
          ),
        ),
      );
    const [found, expected] = [await inspect('simd'), await inspect('reference')];
    expected.forEach((snapshot, index) => {
      expect(worstGap(found[index].taps, snapshot.taps)).toBeLessThan(1e-8);
      expect(worstGap(directions(found[index]), directions(snapshot))).toBeLessThan(1e-10);
      snapshot.links.forEach((link, site) => {
        expect(found[index].links[site].lossDb).toBeCloseTo(link.lossDb, 9);
        expect(worstGap(found[index].links[site].delaysSeconds, link.delaysSeconds)).toBeLessThan(1e-15);
      });
    });
  },
);
