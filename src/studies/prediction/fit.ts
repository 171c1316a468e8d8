// Fits a tuning to the errors of a prediction: an offset and a slope for the network, and an offset for each site. The
// sites' offsets are random effects, so each is shrunk towards the network's as far as its measurements are few
// (Henderson, Biometrics 31, 1975). Their spread is estimated by moments (DerSimonian and Laird, Controlled Clinical Trials 7, 1986).
import { groups, mean, sum } from 'd3-array';

/** One square's measurement of one site. */
export interface Excess {
  site: number;
  /** Neighbouring squares are alike, so those of one block count as less than independent. */
  block: number;
  /** The logarithm of its distance in km. */
  decades: number;
  /** The measured loss less the predicted. */
  excessDb: number;
}

export interface Fit {
  offsetDb: number;
  slopeDb: number;
  siteOffsetsDb: Map<number, number>;
  /** The same before they are shrunk. */
  unshrunkDb: Map<number, number>;
}

/** Slopes are expected within about this much. It matters only where all the measurements are at nearly one distance. */
const SLOPE_SPREAD_DB = 20;
const LEAST_VARIANCE = 1e-6;

export const fittedDb = (fit: Omit<Fit, 'unshrunkDb'>, { site, decades }: Pick<Excess, 'site' | 'decades'>): number =>
  fit.offsetDb + fit.slopeDb * decades + (fit.siteOffsetsDb.get(site) ?? 0);

const square = (value: number): number => value * value;

/** A site's means, and its sums of squares and of products about them. */
function momentsOf(site: number, own: Excess[]) {
  const decades = mean(own, (one) => one.decades)!;
  const excessDb = mean(own, (one) => one.excessDb)!;
  const squares = sum(own, (one) => square(one.decades - decades));
  const products = sum(own, (one) => (one.decades - decades) * (one.excessDb - excessDb));
  return { site, own, count: own.length, decades, excessDb, squares, products };
}

type Moments = ReturnType<typeof momentsOf>;

/** The variance of one square about its site's line, raised so that a mean of n squares has an n-th of it. */
function squareVariance(sites: Moments[], slopeDb: number): number {
  const blocks = sites.flatMap(({ own, decades, excessDb }) =>
    groups(own, ({ block }) => block).map(([, alike]) =>
      alike.map((one) => one.excessDb - excessDb - slopeDb * (one.decades - decades)),
    ),
  );
  const count = sum(sites, (site) => site.count);
  const ofSquares = sum(blocks.flat(), square) / Math.max(count - sites.length - 1, 1);
  const ofBlocks =
    (sum(blocks, (residuals) => square(sum(residuals))) * blocks.length) /
    (count * Math.max(blocks.length - sites.length, 1));
  return Math.max(ofSquares, ofBlocks, LEAST_VARIANCE);
}

/** The variance of the sites' true offsets. */
function siteVariance(sites: Moments[], slopeDb: number, variance: number): number {
  if (sites.length < 2) return 0;
  const levelOf = ({ excessDb, decades }: Moments): number => excessDb - slopeDb * decades;
  const count = sum(sites, (site) => site.count);
  const middle = sum(sites, (site) => site.count * levelOf(site)) / count;
  const between = sum(sites, (site) => site.count * square(levelOf(site) - middle));
  return (
    Math.max(between - (sites.length - 1) * variance, 0) / (count - sum(sites, (site) => square(site.count)) / count)
  );
}

export function fitTuning(excesses: Excess[]): Fit {
  const sites = groups(excesses, ({ site }) => site).map(([site, own]) => momentsOf(site, own));
  const squares = sum(sites, (site) => site.squares);
  const products = sum(sites, (site) => site.products);
  const withinSlopeDb = products / (squares + LEAST_VARIANCE);
  const variance = squareVariance(sites, withinSlopeDb);
  const prior = variance / square(SLOPE_SPREAD_DB);
  const spread = siteVariance(sites, products / (squares + prior), variance);

  // Generalised least squares, in which a site's mean counts for fewer squares the more the sites differ.
  const shrinkage = ({ count }: Moments): number => variance / (variance + count * spread);
  const weighted = (valueOf: (site: Moments) => number): number =>
    sum(sites, (site) => site.count * shrinkage(site) * valueOf(site));
  const decades = weighted((site) => site.decades) / weighted(() => 1);
  const excessDb = weighted((site) => site.excessDb) / weighted(() => 1);
  const slopeDb =
    (products + weighted((site) => (site.decades - decades) * (site.excessDb - excessDb))) /
    (squares + weighted((site) => square(site.decades - decades)) + prior);
  const offsetDb = excessDb - slopeDb * decades;
  const ownDb = (site: Moments): number => site.excessDb - offsetDb - slopeDb * site.decades;
  return {
    offsetDb,
    slopeDb,
    siteOffsetsDb: new Map(sites.map((site) => [site.site, (1 - shrinkage(site)) * ownDb(site)])),
    unshrunkDb: new Map(sites.map((site) => [site.site, ownDb(site)])),
  };
}
