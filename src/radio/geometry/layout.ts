import type { Point, Sector } from '../model/setup.js';
import type { Hall } from './hall.js';

/** What it takes to draw a network. Lengths are in metres, and an outline does not repeat its first point. */
export interface Layout {
  sites: (Point & { name?: string; sectors: Omit<Sector, 'stream' | 'antenna'>[]; cell: Point[] })[];
  /** The outline of the area that mobiles are spread over, before `minDistance` is cut out round the site. */
  area: Point[];
  /** Where the area is several cells, their outlines. `area` is then the rectangle round them. */
  parts?: Point[][];
  minDistance: number;
  regions: { name: string; outline: Point[] }[];
  /** Where the sites fill a hall. */
  hall?: Hall;
}
