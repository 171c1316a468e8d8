// What a change to one site gains, on one set of points and draws. Each path is traced once, and each point keeps only the
// sites that can matter there, so a trial's cost does not grow with the network.
import { max, range, sum } from 'd3-array';
import { exp, fromDecibels } from '../../math/portable-math.js';
import { SiteIndex } from '../../radio/geometry/nearby-sites.js';
import type { DemandPoint } from '../../radio/geometry/polygon-area.js';
import type { Point } from '../../radio/model/setup.js';
import type { Land } from '../../radio/terrain/land.js';
import { siteMaker } from '../../scenario/own-antennas.js';
import type { ParsedScenario } from '../../scenario/parsed.js';
import { DRAWS } from '../map/draws.js';
import { Received } from '../map/received.js';
import type { CoverageMap } from '../map/result.js';
import { drawsThatMeet } from '../map/service.js';
import { Sight, WEAK_SHARE, type Plane } from '../map/sight.js';
import { linkBudgetOf, TARGET_NAMES, targetsOf } from '../map/targets.js';
import { transmitterMaker, type Transmitter } from '../map/transmitters.js';
import { builtAs, presentState, type PlanSite, type SiteState } from './sites.js';

/** A point is traced to so many of the nearest sites, and follows the changes of those that could be the strongest there. */
const [TRACED_SITES, FOLLOWED_SITES] = [40, 12];
/** The logistic curve of this slope is within 0.01 of the normal distribution. */
const LOGISTIC_SLOPE = 1.702;

export interface TrialSubject {
  scenario: ParsedScenario;
  sites: PlanSite[];
  wrapShifts: Point[];
  land?: Land;
  thresholds: CoverageMap['thresholds'];
  loops: WebAssembly.Module;
}

/** In shares of the demand. */
export interface Gain {
  /** Where each point counts by the chance that its targets truly hold, given its draws. This is smooth enough to climb on. */
  likely: number;
  /** Where it counts whole or not at all, as on a map. */
  counted: number;
}

interface Link {
  site: number;
  place: Place;
  /** For each height that was tried. */
  sights: Sight[];
  /** As the site is now: each transmitter's mean power over the draws, and the site's whole and strongest mean in dB, in mW. */
  means: number[];
  usual: number;
  strongest: number;
}

interface Place extends DemandPoint {
  links: Link[];
  /** For each band, the mean power of the sites that it does not follow. */
  floor: number[];
}

export class Trials {
  private readonly received: Received;
  private readonly transmittersAs: (site: number, state: SiteState) => Transmitter[];
  private readonly present: Transmitter[][];
  private readonly linksOf: Link[][];
  private readonly plane: Plane;
  private readonly bands: number;
  private readonly noise: number;
  private readonly targets: number[];
  private readonly leastDraws: number;
  /** By the number of draws that meet a target. */
  private readonly likelihoods: Float64Array;
  private readonly nearestTo: (point: Point) => number[][];
  /** For each site: its transmitters as it is listed, and the most power that any setting sends in one direction. */
  private readonly listed: Transmitter[][];
  private readonly peaks: number[];

  constructor({ scenario: own, sites, wrapShifts, land, thresholds, loops }: TrialSubject, seed: number) {
    const scenario = { ...own, sampling: { ...own.sampling, seed } };
    const [{ transmittersAt, mobileLosses, meanMobileLossDb }, toSites] = [
      transmitterMaker(scenario, land),
      siteMaker(scenario),
    ];
    const budget = linkBudgetOf(scenario, mobileLosses, thresholds);
    this.received = new Received(loops, budget);
    this.transmittersAs = (site, state) =>
      toSites(builtAs(sites[site], state)).flatMap((part) => transmittersAt(part, sites[site].key));
    this.present = sites.map((site, index) => this.transmittersAs(index, presentState(site)));
    this.listed = sites.map(({ sectors }, index) =>
      this.transmittersAs(
        index,
        sectors.map(() => ({})),
      ),
    );
    this.peaks = sites.map(({ sectors }, index) => {
      const raisedDb = max(sectors, ({ present, choices }) => (choices.power?.at(-1) ?? -Infinity) - present.power!)!;
      const powers = this.listed[index].flatMap((transmitter) => transmitter.sectors.map(({ power }) => power));
      return max(powers)! * fromDecibels(Math.max(raisedDb, 0));
    });
    this.linksOf = sites.map(() => []);
    this.plane = { shifts: wrapShifts, leastMetres: scenario.network.minDistanceMetres };
    this.noise = fromDecibels(budget.noiseDbm + meanMobileLossDb);
    const { names, probability } = targetsOf(scenario);
    this.targets = names.map((name) => TARGET_NAMES.indexOf(name));
    this.leastDraws = probability * DRAWS;
    const deviation = Math.sqrt(DRAWS * probability * (1 - probability));
    this.likelihoods = Float64Array.from(
      range(DRAWS + 1),
      (met) => 1 / (1 + exp((LOGISTIC_SLOPE * (this.leastDraws - met)) / deviation)),
    );
    // Candidates are looked for apart, so that a crowd of them hides no site that stands.
    const kinds = [false, true].map((isNew) =>
      range(sites.length).filter((at) => Boolean(sites[at].entries) === isNew),
    );
    const indices = kinds.map((own) => own.length > 0 && new SiteIndex(own.map((at) => sites[at].built)));
    this.nearestTo = (point) =>
      indices.map((index, kind) => (index ? index.nearest(point, TRACED_SITES).map((at) => kinds[kind][at]) : []));
    this.bands = budget.bands;
  }

  /** The weights of all its points sum to 1. */
  addPoint(point: DemandPoint): void {
    const place: Place = { ...point, links: [], floor: range(this.bands).map(() => 0) };
    for (const nearest of this.nearestTo(point)) {
      const traced = nearest.map((site) => {
        const link: Link = { site, place, sights: [], means: [], usual: 0, strongest: 0 };
        return { link, most: this.peaks[site] * this.sightOf(link, this.listed[site][0]).linearGain() };
      });
      traced.sort((one, other) => other.most - one.most);
      traced.forEach(({ link }, rank) => {
        this.measure(link);
        if (rank >= FOLLOWED_SITES)
          return this.present[link.site].forEach(({ band }, at) => (place.floor[band] += link.means[at]));
        place.links.push(link);
        this.linksOf[link.site].push(link);
      });
    }
  }

  /** The sites that share a point with this one, and itself. */
  neighboursOf(site: number): Set<number> {
    const sites = new Set([site]);
    for (const { place } of this.linksOf[site]) for (const link of place.links) sites.add(link.site);
    return sites;
  }

  set(site: number, state: SiteState): void {
    this.present[site] = this.transmittersAs(site, state);
    for (const link of this.linksOf[site]) this.measure(link);
  }

  /**
   * What each state would gain over the site's present one.
   * @param leastShare A point is passed over where a state moves the site's power by less than this share of the interference and noise.
   */
  gains(site: number, states: SiteState[], leastShare = 0): Gain[] {
    const variants = states.map((state) => this.transmittersAs(site, state));
    const gains = states.map((): Gain => ({ likely: 0, counted: 0 }));
    const [before, after] = [0, 1].map(() => ({ likely: 0.5, counted: 0.5 }));
    for (const link of this.linksOf[site]) {
      const { weight } = link.place;
      const least = leastShare * this.levelAt(link.place);
      if (link.sights.length === 1 && this.peaks[site] * link.sights[0].linearGain() < least) continue;
      const now = sum(link.means);
      let isReady = false;
      for (let at = 0; at < variants.length; at++) {
        if (least > 0 && Math.abs(this.meanPower(link, variants[at]) - now) < least) continue;
        if (!isReady) {
          this.addOthers(link);
          this.judge(link, this.present[site], before);
          isReady = true;
        }
        this.judge(link, variants[at], after);
        gains[at].likely += weight * (after.likely - before.likely);
        gains[at].counted += weight * (after.counted - before.counted);
      }
    }
    return gains;
  }

  private sightOf({ sights, place }: Link, transmitter: Transmitter): Sight {
    for (const sight of sights) if (sight.transmitter.heightMetres === transmitter.heightMetres) return sight;
    const sight = new Sight(transmitter);
    sight.trace(place, this.plane);
    sight.link = undefined;
    sights.push(sight);
    return sight;
  }

  private aimed(link: Link, transmitter: Transmitter): Sight {
    const sight = this.sightOf(link, transmitter);
    sight.aim(transmitter.sectors);
    return sight;
  }

  private meanPower(link: Link, transmitters: Transmitter[]): number {
    let total = 0;
    for (const transmitter of transmitters) {
      const sight = this.aimed(link, transmitter);
      total += sight.all * sight.linearGain();
    }
    return total;
  }

  private measure(link: Link): void {
    link.usual = link.strongest = 0;
    link.means = this.present[link.site].map((transmitter) => {
      const sight = this.aimed(link, transmitter);
      link.usual += sight.all * sight.mean;
      link.strongest = Math.max(link.strongest, sight.strongest * sight.mean);
      return sight.all * sight.linearGain();
    });
  }

  /** The lesser of the server's power, and of the interference and noise. */
  private levelAt({ links }: Place, without?: Link): number {
    let [all, server] = [this.noise, 0];
    for (const link of links) {
      if (link === without) continue;
      all += link.usual;
      server = Math.max(server, link.strongest);
    }
    return Math.min(all - server, server);
  }

  private addOthers(own: Link): void {
    const [{ received }, { links, floor }] = [this, own.place];
    const weakPower = WEAK_SHARE * this.levelAt(own.place, own);
    received.clear();
    floor.forEach((power, band) => received.addSteady(band, power));
    for (const link of links) {
      if (link === own) continue;
      this.present[link.site].forEach((transmitter, at) => {
        if (link.means[at] < weakPower) received.addSteady(transmitter.band, link.means[at]);
        else this.aimed(link, transmitter).drawInto(received, transmitter.band, 0);
      });
    }
    received.save();
  }

  private judge(link: Link, transmitters: Transmitter[], verdict: Gain): void {
    const { received } = this;
    received.restore();
    for (const transmitter of transmitters) this.aimed(link, transmitter).drawInto(received, transmitter.band, 0);
    received.count();
    verdict.likely = verdict.counted = 1;
    for (const target of this.targets) {
      const met = drawsThatMeet(received.counts, target);
      verdict.likely *= this.likelihoods[met];
      if (met < this.leastDraws) verdict.counted = 0;
    }
  }
}
