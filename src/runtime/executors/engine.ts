// The part of a study that runs on a worker: from a batch's number to its summary.
import { InputError } from '../../errors.js';
import type { Kernel } from '../../kernel/kernel.js';
import { pathsFileOf, type PathsFile, type PathStore } from '../../radio/model/paths.js';
import type { Setup } from '../../radio/model/setup.js';
import { outlineOf, type Plan, type Work } from '../plan/plan.js';
import type { Round, Stream } from '../plan/round.js';
import type { Summary } from '../summary/summary.js';
import type { TerrainLoader } from '../terrain.js';
import type { Footprint, Share } from './memory-map.js';

/** What the platform lends to an engine. */
export interface Host {
  read(url: URL): Promise<BufferSource>;
  /** A run's engines find their terrains loaded. This is for work that no coordinator starts. */
  loadTerrains?: TerrainLoader;
  /** Only Node can read a user's own paths. */
  openPaths?(file: PathsFile): Promise<PathStore>;
}

/** The store of each setup that has a user's own paths. A file that several name is opened once. */
export async function openPathsOf(host: Host | undefined, setups: Setup[]): Promise<(PathStore | undefined)[]> {
  const stores = new Map<string | undefined, PathStore>();
  const files = setups.map(({ propagation }) => pathsFileOf(propagation));
  for (const file of files) {
    if (!file || stores.has(file.sha256)) continue;
    if (!host?.openPaths)
      throw new InputError('A browser cannot read paths. Use the command, Python or Node.', 'channel.file');
    stores.set(file.sha256, await host.openPaths(file));
  }
  return files.map((file) => stores.get(file?.sha256));
}

/** All that one thread has to compute with. */
export interface Seat {
  kernel: Kernel;
  memory: WebAssembly.Memory;
  /** The further memories of a team whose batch needs them. */
  annexes?: WebAssembly.Memory[];
  share: Share;
  host: Host;
}

/** One batch: `count` items of a replicate, from `first` on. */
interface Task {
  batch: number;
  groupIndex: number;
  replicate: number;
  first: number;
  count: number;
  stream: Stream;
}

/** News of a long batch that is under way. */
export interface Preview {
  batch: number;
  shareDone: number;
  /** Of the work so far, once there is enough of it. */
  summary?: Summary;
}

type PreviewListener = (preview: Preview) => void;

/** Writes a batch's summary at the start of `out`, and returns its length. */
export type Compute = (task: Task, out: Float64Array, onPreview?: PreviewListener) => number | Promise<number>;

export interface Engine<Own extends Work = Work> {
  footprint(kernel: Kernel, groups: Own[]): Promise<Omit<Footprint, 'batches'> & Partial<Footprint>>;
  open(seat: Seat, groups: Own[]): Promise<Compute>;
  /** For an engine whose threads work as a team: helps the leader until the team is dismissed. */
  assist?(seat: Seat, groups: Own[]): Promise<void>;
}

/** Every executor computes through this. Its batches are numbered within their round. */
export async function openEngine(engine: Engine, seat: Seat, plan: Plan) {
  const compute = await engine.open(seat, plan.groups);
  return async (round: Round, batch: number, out: Float64Array, onPreview?: PreviewListener): Promise<number> => {
    const outline = outlineOf(plan, round.index * plan.batchesPerRound + batch);
    const stream = round.streams[outline.groupIndex][outline.replicate % outline.group.replicates];
    return compute({ ...outline, stream }, out, onPreview);
  };
}
