import { expect, test } from 'vitest';
import { calibrateTr25996 } from '../../src/studies/calibration/tr25996.js';
import { channels, linkCapacity, simulate } from '../../src/index.node.js';

test("the rays of a path have TR 25.996's spreads and correlations, and SCME's mid-paths", async () => {
  const { checks } = await calibrateTr25996({ simulate, channels, linkCapacity }, []);
  expect(checks.filter(({ verdict }) => verdict !== 'pass')).toEqual([]);
  expect(checks).toHaveLength(30);
});
