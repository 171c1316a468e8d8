// A user's own paths, as from a ray tracer. Nothing is drawn: the file has each link's whole loss, delays, angles and phases.
import type { ChannelModel, EnvironmentProfile } from './channel-model.js';
import { LinkValue, PathValue, PlaceValue, TapValue } from './path-layout.js';
import { TR38901 } from './tr38901.js';

/** A link without a path counts as having this loss, and no sector's mean loss is greater, so that every decibel is finite. */
export const NO_PATH_LOSS_DB = 300;

/** The most rays of a tap that the kernel sums. */
export const MOST_TAP_RAYS = 20;

/** What a scenario keeps of a file or folder of paths. The paths themselves stay on the disk. */
export interface PathsFile {
  path: string;
  /** Of the file. A folder's covers the names and bytes of those of its files that are read. */
  sha256: string;
  frequencyHz?: number;
  /** Each is x, y and z in metres. */
  sitePositions: number[][];
  places: PlaceCounts;
  /** The least and the greatest x, y and z of the places with a path. */
  corners: number[][];
  /** Whether each path has a polarisation matrix, and not one gain. */
  hasMatrices: boolean;
  /** For each tap, the most rays that any link has in it. */
  raysByTap: number[];
  /** The spread of a mobile's Doppler shifts, over that of rays from all round. It is a mean over the places' strongest links. */
  dopplerShare: number;
  /** Remarks on how the file was read. */
  notes?: string[];
}

/** Of a file of paths. Users stand only at the places that have a path. */
export interface PlaceCounts {
  withPaths: number;
  withoutPaths: number;
}

/** An open file's places that have a path, by their numbers among those. path-layout.ts describes the doubles. */
export interface PathStore {
  readonly count: number;
  positionOf(place: number): { x: number; y: number; z: number };
  placeAt(place: number): { x: number; y: number; paths: Float64Array };
  /** Writes one link at the start of `out`, and returns whether it has a path. */
  readLink(out: Float64Array, place: number, site: number): boolean;
}

export interface PathsEnvironment extends EnvironmentProfile {
  family: 'paths';
}

export interface PathsSettings {
  pathsFile?: PathsFile;
}

export interface PathsPropagation {
  model: 'paths';
  environment: string;
  file: PathsFile;
}

export const pathLength = (hasMatrices: boolean): number => PathValue.Gain + (hasMatrices ? 8 : 2);

/** The most doubles of one link. */
export const linkLength = ({ raysByTap, hasMatrices }: PathsFile): number =>
  raysByTap.reduce((length, rays) => length + TapValue.Size + rays * pathLength(hasMatrices), LinkValue.Size);

/** The most doubles of one place, with all its links. */
export const placeLength = (file: PathsFile): number =>
  PlaceValue.LinkStarts + 1 + file.sitePositions.length * (1 + linkLength(file));

export const pathsFileOf = (propagation: { model: string; file?: PathsFile }): PathsFile | undefined =>
  propagation.file;

export const PATHS = {
  models: { paths: { fading: 'rays' } },
  keys: ['channel.file'],
  defaults: { 'radio.bandwidth': '20 MHz', 'bs.spacing': 0.5, 'network.minDistance': '0 m' },
  hasElevation: true,
  hasDipoles: false,
  sectorElement: TR38901.sectorElement,
  propagation: ({ name }, { pathsFile }) => ({ model: 'paths', environment: name, file: pathsFile! }),
  atHeight: (model) => model,
  hasDirectRay: () => false,
  raysByTap: ({ file }) => file.raysByTap,
  departureHalfWidthDeg: () => 0,
} satisfies ChannelModel<PathsEnvironment, PathsSettings, PathsPropagation>;
