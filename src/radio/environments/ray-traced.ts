// Whatever scene a user's own paths were traced in. It has no formulas.
import type { PathsEnvironment } from '../model/paths.js';

export const rayTraced = { name: 'ray-traced', family: 'paths' } as const satisfies PathsEnvironment;
