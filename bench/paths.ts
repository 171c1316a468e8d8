import { fileURLToPath } from 'node:url';

/** From the top of the project. */
export const pathOf = (relative: string): string => fileURLToPath(new URL(`../${relative}`, import.meta.url));
