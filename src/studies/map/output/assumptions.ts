// What a map assumes, in words, for the first lines of its report.
import { grouped, rounded } from '../../../math/numbers.js';
import { isSystemScenario } from '../../nr/scenario.js';
import { toParsed, type ParsedScenario } from '../../../scenario/parsed.js';
import { tuningMismatch } from '../../../scenario/tuning-fit.js';
import { formatMeasure, isLength } from '../../../scenario/units.js';
import { SUBCARRIERS_PER_PRB } from '../../nr/mac/transport-block.js';
import { downlinkShare } from '../link-rate.js';
import type { CoverageMap, MappedNetwork } from '../result.js';
import { carrierOf } from '../rsrp.js';
import { coverageRule } from './sector-tables.js';

const percent = (share: number): string => `${rounded(100 * share, 3)} %`;

function placeText({ ms: { indoorShare, carShare = 0, heightMetres }, network }: ParsedScenario): string {
  const height =
    heightMetres === undefined ? '' : `, ${heightMetres} m above the ${network.sites === 'hall' ? 'floor' : 'ground'}`;
  if (indoorShare === undefined) return `The map is for a mobile with no wall or car round it${height}.`;
  if (indoorShare === 1) return `The map is of indoors, on the ground floor${height}.`;
  const cars = carShare === 0 ? '' : carShare === 1 ? ' in a car' : ` with ${percent(carShare)} in cars`;
  if (indoorShare === 0) return `The map is of the street${cars}${height}. For indoors, set ms.indoorShare to 1.`;
  return `The map is a blend of ${percent(indoorShare)} indoors and the rest on the street${cars}${height}, so no one place has its levels.`;
}

function groundText({ environment, terrain: { elevation, clutter } }: ParsedScenario): string {
  if (elevation === undefined)
    return `It uses no terrain or building data: the ground is flat, and each place is an average one of the environment ${environment}.`;
  const cover = isLength(clutter)
    ? `clutter of ${typeof clutter === 'number' ? `${clutter} m` : clutter} everywhere`
    : `the land cover of ${clutter}`;
  return `The loss is that of ITU-R P.1812 over the heights of ${[elevation].flat().join(', ')}, with ${cover}. The heights are taken for bare ground: a surface model already holds roofs and trees.`;
}

function tuningText(scenario: ParsedScenario): string {
  const { errorDb, ...added } = scenario.tuning;
  const mismatch = tuningMismatch(scenario);
  if (errorDb !== undefined && !mismatch)
    return `It is tuned on a drive test, and erred by ${rounded(errorDb, 2)} dB RMS on measurements that the tuning did not see.`;
  const adjusted = Object.keys(added).length > 0 && 'The section tuning adjusts the loss, with no stated error.';
  const unchecked =
    'No measurement has checked the levels: on real masts, maps without tuning have been off by some 20 dB either way, and by up to 37 dB.';
  return [mismatch || adjusted, unchecked].filter(Boolean).join(' ');
}

function rsrpText(scenario: ParsedScenario): string {
  const { prbs, spacingHz } = carrierOf(scenario);
  return `RSRP is the power on one of ${grouped(Math.round(SUBCARRIERS_PER_PRB * prbs))} subcarriers of ${spacingHz / 1e3} kHz.`;
}

/** Where a map's levels come from, and how far they can be trusted. */
export const levelsText = (scenario: ParsedScenario): string =>
  [rsrpText, groundText, tuningText].map((text) => text(scenario)).join(' ');

export const linkText = ({ link, bs, ms }: ParsedScenario): string =>
  `A link's rate is ${link.rate === 'mogensen' ? "Mogensen's fit to LTE" : "Shannon's bound, without overhead,"} for one user alone, from ${bs.antennas} to ${ms.antennas} antennas.`;

/** Where there are targets, they stand in place of a link's rate and of coverage. */
function sentencesOf({ scenario: written }: MappedNetwork): string[] {
  const scenario = toParsed(written);
  const { radio, network } = scenario;
  const [carrier, bandwidth] = [radio.carrierHz, radio.bandwidthHz].map((hertz) => formatMeasure('frequency', hertz));
  const duplex = isSystemScenario(written) ? written.nr.duplex : 'fdd';
  const time =
    duplex === 'fdd' ? 'all of the time (FDD)' : `${percent(downlinkShare(written))} of the time (TDD ${duplex})`;
  const load = network.interference ? (network.load ?? 1) : 0;
  return [
    placeText(scenario),
    `The downlink at ${carrier} has ${bandwidth} for ${time}.`,
    load === 0
      ? 'No other sector interferes.'
      : `The other sectors send at ${load === 1 ? 'full' : percent(load)} load.`,
    ...(written.targets ? [] : [linkText(scenario)]),
    `The downlink and uplink rates are those of 5G NR for one user alone, with ${scenario.bs.antennas} antennas at the sector and ${scenario.ms.antennas} at the mobile. No other mobile interferes in the uplink.`,
    rsrpText(scenario),
    groundText(scenario),
    tuningText(scenario),
  ];
}

/** With another scenario, what that one assumes otherwise follows. */
export function assumptionsText(map: CoverageMap): string {
  const own = sentencesOf(map);
  const before = map.against ? sentencesOf(map.against).filter((sentence) => !own.includes(sentence)) : [];
  const coverage = map.scenario.targets ? [] : [`A place is covered where ${coverageRule(map)}.`];
  return [...own, ...coverage, ...(before.length > 0 ? ['The scenario before differs.', ...before] : [])].join(' ');
}
