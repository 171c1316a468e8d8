// Plays a drop on a worker of its own. It belongs to no view, so a drop goes on from where it was left.
import { loadKernel } from '../../kernel/load.browser.js';
import { DEFAULT_KERNEL } from '../../kernel/variants.js';
import { WorkerConnection } from '../../runtime/ask-worker.js';
import { landOfRun } from '../../scenario/land.js';
import { toGround } from '../../scenario/network.js';
import { toParsed } from '../../scenario/parsed.js';
import type { ResolvedSystemScenario } from '../../scenario/schema.js';
import { BROWSER } from '../../studies/simulate.browser.js';
import type { Advance, Cast, Frame } from './playback.js';
import type { Question } from './worker.js';

/** The slots of the schedule that are drawn. */
export const KEPT_FRAMES = 30;

const worker = new WorkerConnection<Question, Cast | Frame[]>(
  () => new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }),
);

export class Player {
  cast?: Cast;
  frames: Frame[] = [];
  sector = 0;
  /** The user that the visitor asked about. */
  marked?: number;
  error?: Error;
  onChange?: () => void;
  private isClosed = false;

  /** Only the newest player has the worker. */
  constructor(readonly scenario: ResolvedSystemScenario) {
    void this.attempt(async () => {
      const kernel = await loadKernel(DEFAULT_KERNEL);
      const { land } = scenario.terrain ? landOfRun(toParsed(scenario), toGround(scenario)) : {};
      await BROWSER.loadTerrains([land]);
      if (this.isClosed) return;
      this.cast = (await worker.ask({ open: [kernel, scenario, land?.terrain?.loaded] })) as Cast;
      this.sector = this.cast.typicalSector;
      await this.advance('one');
    });
  }

  get isOver(): boolean {
    return this.cast !== undefined && this.frames.at(-1)?.slot === this.cast.warmUpSlots + this.cast.slots - 1;
  }

  get isBusy(): boolean {
    return worker.backlog > 0;
  }

  /** With `none`, the present slot is drawn again for another sector. */
  advance(how: Advance, sector = this.sector): Promise<void> {
    this.sector = sector;
    return this.attempt(async () => {
      if (this.isClosed) return;
      const frames = (await worker.ask({ advance: [how, sector, KEPT_FRAMES] })) as Frame[];
      this.frames = [...this.frames.filter(({ slot }) => slot < frames[0].slot), ...frames].slice(-KEPT_FRAMES);
    });
  }

  close(): void {
    this.isClosed = true;
    worker.stop();
  }

  private async attempt(work: () => Promise<void>): Promise<void> {
    await work().catch((error: Error) => (this.error = error));
    if (!this.isClosed) this.onChange?.();
  }
}
