// The search of `plan`. It takes the move that gains most on one set of points and draws, if that also pays on another.
import { greatest, range, sum } from 'd3-array';
import { bestSteps, movesOf, stateAfter, type Move, type Steps } from './moves.js';
import { changeCount, isChanged, presentState, type PlanSite, type SiteState } from './sites.js';
import type { CheckedGain, TrialSet } from './trial-set.js';

/** A change must gain this share of a mean sector's demand, and each value that it alters a quarter of that more. */
const [CHANGE_PRICE, VALUE_PRICE] = [0.002, 0.0005];
/** And it must gain this many standard errors of the check. */
const LEAST_ERRORS = 2;
/** While choosing, a point is passed over where a setting moves under this share of its interference and noise. */
const LEAST_SHARE = 0.03;
/** Up to so many sectors, every move is searched from a wider grid each time, and for more sweeps. */
const SMALL_NETWORK = 12;

/** Two sums of the same shares may differ by this. */
export const ROUNDING = 1e-12;

export interface SearchSubject {
  sites: PlanSite[];
  choosing: TrialSet;
  checking: TrialSet;
  limits: { changes: number; newSites: number };
  /** It is awaited between moves. */
  pace(): Promise<void>;
}

interface Proposal extends Move {
  steps?: Steps;
  /** Its gain less its price, for each change that it adds. Where it is stale, that is only a guess. */
  rank: number;
  isFresh: boolean;
}

/** One sector that is changed, or with no sector one site that is built. */
export interface MadeChange {
  site: number;
  sector?: number;
}

export class Search {
  readonly states: SiteState[];
  /** How many moves it has searched, and how many it expects to. */
  searched = 0;
  readonly expected: number;
  private readonly proposals: Proposal[];
  private readonly sectorCount: number;
  private readonly neighbours: Set<number>[] = [];
  /** What the changes so far gain on the check, less their price. */
  private worth = 0;

  constructor(private readonly subject: SearchSubject) {
    const { sites } = subject;
    this.states = sites.map(presentState);
    this.proposals = movesOf(sites).map((move) => ({ ...move, rank: Infinity, isFresh: false }));
    this.sectorCount = sum(this.states, ({ length }) => length);
    this.expected = (this.sweeps + 1) * this.proposals.length;
  }

  private get isSmall(): boolean {
    return this.sectorCount <= SMALL_NETWORK;
  }

  private get sweeps(): number {
    return this.isSmall ? 6 : 3;
  }

  async run(): Promise<void> {
    for (let sweep = 0; sweep < this.sweeps; sweep++) {
      const before = this.worth;
      for (const proposal of this.proposals) if (!proposal.isFresh) proposal.rank = Infinity;
      await this.climb();
      if (this.isAtLimit()) await this.exchange();
      if (this.worth <= before) break;
    }
  }

  changes(): MadeChange[] {
    return this.states.flatMap((state, site): MadeChange[] => {
      if (this.subject.sites[site].entries) return state.length > 0 ? [{ site }] : [];
      return state.flatMap((setting, sector) => (isChanged(setting) ? [{ site, sector }] : []));
    });
  }

  /** Takes back each change that no longer pays beside the others. */
  prune(): void {
    for (const change of this.changes().reverse()) {
      const state = this.without(change);
      const [loss] = this.subject.checking.gains(change.site, [state]);
      if (loss.counted >= 0 || -loss.likely <= LEAST_ERRORS * loss.error) this.take(change.site, state, loss);
    }
  }

  /**
   * Ends the search. It makes the changes one by one, the best first, and gives what each adds, from the greatest gain down.
   * One that adds nothing is taken back.
   * @param reporting It has the network as it is today.
   */
  rankChanges(reporting: TrialSet): (MadeChange & { gain: number })[] {
    const states = this.subject.sites.map(presentState);
    const stateWith = ({ site, sector }: MadeChange): SiteState =>
      sector === undefined ? this.states[site] : states[site].with(sector, this.states[site][sector]);
    const gainOf = (change: MadeChange): number => reporting.gains(change.site, [stateWith(change)])[0].counted;
    const left = this.changes().map((change) => ({ ...change, gain: gainOf(change), madeBefore: 0 }));
    const ranked: typeof left = [];
    for (;;) {
      const open = left.filter(({ gain, madeBefore }) => gain > ROUNDING || madeBefore < ranked.length);
      const best = greatest(open, ({ gain }) => gain);
      if (!best) break;
      if (best.madeBefore < ranked.length) Object.assign(best, { gain: gainOf(best), madeBefore: ranked.length });
      else {
        reporting.set(best.site, (states[best.site] = stateWith(best)));
        ranked.push(...left.splice(left.indexOf(best), 1));
      }
    }
    for (const change of left) this.states[change.site] = this.without(change);
    return ranked.sort((one, other) => other.gain - one.gain);
  }

  private without({ site, sector }: MadeChange): SiteState {
    return sector === undefined ? [] : this.states[site].with(sector, {});
  }

  private addedChanges(site: number, state: SiteState): number {
    const own = this.subject.sites[site];
    return changeCount(own, state) - changeCount(own, this.states[site]);
  }

  private addedPrice(site: number, state: SiteState): number {
    const values = (own: SiteState): number => sum(own, (setting) => Object.keys(setting).length);
    const added = values(state) - values(this.states[site]);
    return (CHANGE_PRICE * this.addedChanges(site, state) + VALUE_PRICE * added) / this.sectorCount;
  }

  /** How many more changes, and new sites, the limits allow. */
  private room(): { changes: number; newSites: number } {
    const [made, { limits }] = [this.changes(), this.subject];
    const built = made.filter(({ sector }) => sector === undefined);
    return { changes: limits.changes - made.length, newSites: limits.newSites - built.length };
  }

  private isAtLimit(): boolean {
    return Object.values(this.room()).includes(0);
  }

  private neighboursOf(site: number): Set<number> {
    return (this.neighbours[site] ??= this.subject.choosing.neighboursOf(site));
  }

  private take(site: number, state: SiteState, checked: CheckedGain): void {
    this.worth += checked.likely - this.addedPrice(site, state);
    this.set(site, state);
  }

  private set(site: number, state: SiteState): void {
    this.states[site] = state;
    for (const trials of [this.subject.choosing, this.subject.checking]) trials.set(site, state);
    for (const proposal of this.proposals) if (this.neighboursOf(site).has(proposal.site)) proposal.isFresh = false;
  }

  private stateOf(proposal: Proposal, steps: Steps): SiteState {
    return stateAfter(this.subject.sites[proposal.site], this.states[proposal.site], proposal, steps);
  }

  private propose(proposal: Proposal): void {
    const { site } = proposal;
    const scoresOf = (settings: Steps[]): number[] => {
      const states = settings.map((steps) => this.stateOf(proposal, steps));
      const gains = this.subject.choosing.gains(site, states, this.isSmall ? 0 : LEAST_SHARE);
      return gains.map(({ likely }, at) => likely - this.addedPrice(site, states[at]));
    };
    const { steps, score } = this.isSmall
      ? bestSteps(proposal, scoresOf, 2)
      : bestSteps(proposal, scoresOf, 1, proposal.steps);
    const added = this.addedChanges(site, this.stateOf(proposal, steps));
    Object.assign(proposal, { steps, rank: score / Math.max(added, 1), isFresh: true });
    this.searched++;
  }

  /** Whether the limits leave room for it. Before its search, that is for the least that it could add. */
  private fits(proposal: Proposal, room: ReturnType<Search['room']>): boolean {
    const { site, sectors, steps, isFresh } = proposal;
    const [{ entries, sectors: all }, state] = [this.subject.sites[site], this.states[site]];
    if (entries) return state.length > 0 || (sectors.length === all.length && room.changes > 0 && room.newSites > 0);
    if (isFresh) return this.addedChanges(site, this.stateOf(proposal, steps!)) <= room.changes;
    return room.changes > 0 || sectors.every((sector) => isChanged(state[sector]));
  }

  /** Takes the best move until none gains. A stale move is searched again only when it comes first (Minoux, 1978). */
  private async climb(barred?: (proposal: Proposal) => boolean): Promise<void> {
    for (;;) {
      await this.subject.pace();
      const room = this.room();
      const open = this.proposals.filter((own) => own.rank > 0 && !barred?.(own) && this.fits(own, room));
      const best = greatest(open, (one: Proposal, other: Proposal) => Math.sign(one.rank - other.rank) || 0);
      if (!best) return;
      if (!best.isFresh) {
        this.propose(best);
        continue;
      }
      const state = this.stateOf(best, best.steps!);
      const [checked] = this.subject.checking.gains(best.site, [state]);
      const isNew = this.addedChanges(best.site, state) > 0;
      const pays = checked.likely > this.addedPrice(best.site, state) + (isNew ? LEAST_ERRORS * checked.error : 0);
      if (pays && (!isNew || checked.counted > 0)) this.take(best.site, state, checked);
      best.rank = 0;
    }
  }

  /** At a limit, tries whether another change is better in the place of each one that was made. */
  private async exchange(): Promise<void> {
    for (const change of this.changes()) {
      const { site, sector } = change;
      if (this.addedChanges(site, this.without(change)) === 0) continue;
      if (sector !== undefined && this.room().changes > 0) continue;
      const [states, worth, state] = [[...this.states], this.worth, this.without(change)];
      const [loss] = this.subject.checking.gains(site, [state]);
      this.take(site, state, loss);
      // A neighbour can gain at most what this change gave up, besides what it gained before.
      for (const own of this.proposals) if (this.neighboursOf(site).has(own.site)) own.rank -= Math.min(loss.likely, 0);
      try {
        await this.climb((own) => own.site === site && (sector === undefined || own.sectors.includes(sector)));
      } finally {
        if (this.worth <= worth) {
          for (const at of range(states.length)) if (states[at] !== this.states[at]) this.set(at, states[at]);
          this.worth = worth;
        }
      }
    }
  }
}
