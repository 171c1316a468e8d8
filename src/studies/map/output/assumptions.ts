// What a map assumes, in words, for the first lines of its report.
import { rounded } from '../../../math/numbers.js';
import { isSystemScenario } from '../../nr/scenario.js';
import { toParsed, type ParsedScenario } from '../../../scenario/parsed.js';
import { formatMeasure } from '../../../scenario/units.js';
import { downlinkShare } from '../link-rate.js';
import type { CoverageMap, MappedNetwork } from '../result.js';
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

function sentencesOf({ scenario: written }: MappedNetwork): string[] {
  const scenario = toParsed(written);
  const { environment, radio, network, bs, ms, link } = scenario;
  const [carrier, bandwidth] = [radio.carrierHz, radio.bandwidthHz].map((hertz) => formatMeasure('frequency', hertz));
  const duplex = isSystemScenario(written) ? written.nr.duplex : 'fdd';
  const time =
    duplex === 'fdd' ? 'all of the time (FDD)' : `${percent(downlinkShare(written))} of the time (TDD ${duplex})`;
  const load = network.interference ? (network.load ?? 1) : 0;
  return [
    placeText(scenario),
    `It is of the downlink at ${carrier}, which has ${bandwidth} for ${time}.`,
    load === 0
      ? 'No other sector interferes.'
      : `The other sectors send at ${load === 1 ? 'full' : percent(load)} load.`,
    `A rate is ${link.rate === 'mogensen' ? "Mogensen's fit to LTE" : "Shannon's bound, without overhead,"} for one user alone, from ${bs.antennas} to ${ms.antennas} antennas.`,
    `It uses no terrain or building data: the ground is flat, each place is an average one of the environment ${environment}, and no measurement has checked the levels.`,
  ];
}

/** With another scenario, what that one assumes otherwise follows. */
export function assumptionsText(map: CoverageMap): string {
  const own = sentencesOf(map);
  const before = map.against ? sentencesOf(map.against).filter((sentence) => !own.includes(sentence)) : [];
  const coverage = `A place is covered where ${coverageRule(map)}.`;
  return [...own, coverage, ...(before.length > 0 ? ['The scenario before differs.', ...before] : [])].join(' ');
}
