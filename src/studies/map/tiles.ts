// Which transmitters a pixel of a large network keeps, and the smooth floor of interference that stands for the rest.
// The ground is a quadtree of square tiles. Each takes over its parent's floor, and adds to it those of its parent's
// transmitters that are both far and weak. This is a tree code (Barnes and Hut, Nature 324, 1986) whose tree is over the
// places that receive. The tiles follow from the network alone, so a place has the same value on every grid.
import { min, range } from 'd3-array';
import type { Point } from '../../radio/model/setup.js';
import type { Transmitter } from './transmitters.js';

/** A tile is divided while more sectors than this are near it. So a network of no more has no floor. */
export const MOST_NEAR_SECTORS = 192;
/** A transmitter is far from a tile beyond this many of its sides. Its power is then close to a parabola across the tile. */
const FAR_SIDES = 2;
/** The first tile holds every coordinate that a list may have. */
const FIRST_SIDE_METRES = 0x1_0000_0000;
const LEAST_SIDE_METRES = 4;
/** A tile's nodes are its corners, the middles of its sides and its centre, in rows from the south-west. */
const NODES = 9;

/** What a place receives from the transmitters that a tile keeps, in mW. */
export interface Survey {
  /** For each, the mean power of its sectors over shadowing and line of sight: taken in dB, and taken in mW. */
  logarithmic: number[];
  linear: number[];
  /** A transmitter whose linear mean is less cannot matter there, except by that mean. */
  weakPower: number;
}

export interface Tile {
  west: number;
  south: number;
  side: number;
  /** The indices of the transmitters that it keeps, and of their sectors, in rising order. */
  transmitters: Uint16Array;
  sectors: Uint16Array;
  /** For each band, the other transmitters' logarithmic means at the nodes, and then their linear means. */
  floor: Float64Array;
  /** Unset if it is not divided. Each is made when it is first needed. */
  quarters?: Tile[];
}

/** The parabola through three values at 0, 1/2 and 1. */
const parabola = (first: number, middle: number, last: number, at: number): number =>
  first + at * (4 * middle - 3 * first - last + at * 2 * (first + last - 2 * middle));

function interpolate({ west, south, side, floor }: Tile, start: number, { x, y }: Point): number {
  const east = (x - west) / side;
  const southern = parabola(floor[start], floor[start + 1], floor[start + 2], east);
  const middle = parabola(floor[start + 3], floor[start + 4], floor[start + 5], east);
  const northern = parabola(floor[start + 6], floor[start + 7], floor[start + 8], east);
  return Math.max(parabola(southern, middle, northern, (y - south) / side), 0);
}

export const logarithmicFloor = (tile: Tile, band: number, point: Point): number =>
  interpolate(tile, 2 * band * NODES, point);

export const linearFloor = (tile: Tile, band: number, point: Point): number =>
  interpolate(tile, (2 * band + 1) * NODES, point);

type Square = Pick<Tile, 'west' | 'south' | 'side'>;

const holds = ({ west, south, side }: Square, { x, y }: Point): boolean =>
  x >= west && x < west + side && y >= south && y < south + side;

function isFarFrom({ west, south, side }: Square, { x, y }: Point): boolean {
  const east = Math.max(west - x, x - west - side, 0);
  const north = Math.max(south - y, y - south - side, 0);
  return east * east + north * north > FAR_SIDES * side * FAR_SIDES * side;
}

export class Tiles {
  private readonly first: Tile;
  private latest?: Tile;

  constructor(
    private readonly transmitters: Transmitter[],
    bands: number,
    private readonly survey: (tile: Tile, point: Point) => Survey,
    private readonly keepsEverySite: boolean,
  ) {
    const square = { west: -FIRST_SIDE_METRES / 2, south: -FIRST_SIDE_METRES / 2, side: FIRST_SIDE_METRES };
    this.first = this.tileOf(square, range(transmitters.length), new Float64Array(2 * bands * NODES));
  }

  /** The undivided tile that holds a point. */
  at(point: Point): Tile {
    if (this.latest && holds(this.latest, point)) return this.latest;
    let tile = this.first;
    while (tile.quarters) {
      const side = tile.side / 2;
      const column = Number(point.x >= tile.west + side);
      const row = Number(point.y >= tile.south + side);
      const square = { west: tile.west + column * side, south: tile.south + row * side, side };
      tile = tile.quarters[2 * row + column] ??= this.quarterOf(tile, square);
    }
    return (this.latest = tile);
  }

  private tileOf(square: Square, kept: number[], floor: Float64Array): Tile {
    const { west, south, side } = square;
    const sectors: number[] = [];
    let nearSectors = 0;
    for (const index of kept) {
      const transmitter = this.transmitters[index];
      for (const sector of transmitter.sectors) sectors.push(sector.index);
      if (!isFarFrom(square, transmitter)) nearSectors += transmitter.sectors.length;
    }
    const isDivided = !this.keepsEverySite && nearSectors > MOST_NEAR_SECTORS && side > LEAST_SIDE_METRES;
    return {
      west,
      south,
      side,
      transmitters: new Uint16Array(kept),
      sectors: new Uint16Array(sectors).sort(),
      floor,
      quarters: isDivided ? [] : undefined,
    };
  }

  private quarterOf(parent: Tile, square: Square): Tile {
    const { west, south, side } = square;
    const nodes = range(NODES).map((node) => ({
      x: west + ((node % 3) * side) / 2,
      y: south + (Math.floor(node / 3) * side) / 2,
    }));
    const floor = parent.floor.map((_, at) => interpolate(parent, at - (at % NODES), nodes[at % NODES]));
    const surveys = nodes.map((node) => this.survey(parent, node));
    const weakPower = min(surveys, (survey) => survey.weakPower)!;
    const kept: number[] = [];
    parent.transmitters.forEach((index, place) => {
      const transmitter = this.transmitters[index];
      if (!isFarFrom(square, transmitter) || surveys.some(({ linear }) => linear[place] >= weakPower)) {
        kept.push(index);
        return;
      }
      for (let node = 0; node < NODES; node++) {
        floor[2 * transmitter.band * NODES + node] += surveys[node].logarithmic[place];
        floor[(2 * transmitter.band + 1) * NODES + node] += surveys[node].linear[place];
      }
    });
    return this.tileOf(square, kept, floor);
  }
}
