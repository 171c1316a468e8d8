// What clusters of three sectors cost, in Dense Urban on 7 sites.
import { DENSE_URBAN, userSlotMicroseconds } from './drops.js';
import type { Figure } from './figure.js';

export async function measure(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const kernel of ['simd', 'native']) {
    const time = (mode: 'none' | 'beams' | 'joint', maxLayers = 12) =>
      userSlotMicroseconds(
        { ...DENSE_URBAN, network: { sites: 7 }, nr: { maxLayers, cooperation: { mode } } },
        kernel,
        20,
        45,
      );
    // The first run also compiles the JavaScript.
    await time('none');
    const alone = await time('none');
    const ratio = (name: string, value: number): Figure => ({
      name: `${kernel}: ${name}, over no cooperation`,
      value: value / alone,
      unit: '×',
      atMost: 2.5,
    });
    figures.push(
      ratio('coordinated beams', await time('beams')),
      ratio('joint transmission', await time('joint')),
      ratio('joint transmission of 12 layers a cluster', await time('joint', 4)),
    );
  }
  return figures;
}
