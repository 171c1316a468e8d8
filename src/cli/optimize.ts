import { Option, type Command } from 'commander';
import { InputError } from '../errors.js';
import { plusMinus } from '../math/numbers.js';
import { GOAL_DEFAULTS, goalSchema, METRICS, type Goal } from '../studies/capacity/optimize/goal.js';
import type { Leader } from '../studies/capacity/optimize/optimize.js';
import { searchOptimum } from '../studies/capacity/optimize/optimize.node.js';
import { designName, verdictText } from '../studies/capacity/optimize/optimum-table.js';
import { addCheckpointFlag, addEngineFlags, addQueueFlag, supervise, type EngineFlags } from './engine-flags.js';
import { addEstimateFlag, printEstimate, type EstimateFlags } from './estimate.js';
import { addResultFlags, namesFolder, prepareDelivery, type OutputFlags } from './output.js';
import {
  addScenarioInput,
  axesOf,
  checkNotSwept,
  collect,
  withScenario,
  type ScenarioFlags,
} from './scenario-input.js';

const EXAMPLES = `
Candidates are judged in the scenario's one csit mode, none by default. A count or spacing that it sets stays fixed.

Examples:
  mimocell optimize --bs-width "1 m" --ms-width "12 cm" --bs-cost 3 --budget 12
  mimocell optimize --set csit=full --target "60 Mb/s" --out best/
  mimocell optimize --metric outage --set outage=0.1 --over bs.antennas=2,4 --over ms.antennas=1,2`;

type Flags = ScenarioFlags & OutputFlags & EngineFlags & EstimateFlags & Omit<Goal, 'over'> & { over?: string[] };

/** Other text is passed on as it is, for the library to read or refuse. */
const parseNumber = (text: string) => (text.trim() === '' || Number.isNaN(Number(text)) ? text : Number(text));

const leaderText = (leader: Leader): string =>
  `Unfinished search: the best so far is ${designName(leader)}, which costs ${leader.cost} and gives about ${plusMinus(leader.estimate)} ${leader.unit}. That estimate is from the race alone, so it may be too high.`;

async function search(path: string | undefined, flags: Flags): Promise<void> {
  const over = axesOf(flags.over);
  const given = Object.entries(flags).filter(([name]) => name in goalSchema.shape);
  const flagged = Object.fromEntries(given.map(([name]) => [`optimize.${name}`, []]));
  await withScenario(
    path,
    flags,
    async (scenario, inputs) => {
      checkNotSwept(flags, scenario, over);
      const deliver = await prepareDelivery(flags, 'optimum', inputs);
      const goal = { ...Object.fromEntries(given), over };
      const { planSearch } = await import('../studies/capacity/optimize/optimize.js');
      if (flags.estimate) {
        const planned = planSearch(scenario, goal);
        return printEstimate(planned.likelyTasks, planned.warnings(), flags, await namesFolder(flags.out));
      }
      let leader: Leader | undefined;
      const optimum = await supervise(
        flags,
        (options) => searchOptimum(scenario, goal, options, (own) => (leader = own)),
        {
          takesCheckpoint: true,
          specs: () =>
            planSearch(scenario, goal)
              .likelyTasks()
              .map(({ spec }) => spec),
          unfinishedText: () => leader && leaderText(leader),
        },
      );
      await deliver(optimum);
      if (optimum.target?.verdict === 'missed') throw new InputError(verdictText(optimum));
    },
    { ...over, ...flagged },
  );
}

export function addOptimize(program: Command): void {
  const command = program
    .command('optimize')
    .description('find the best antenna counts and spacings within some widths and costs')
    .option(
      '--bs-width <WIDTH>',
      `between the outermost antennas at the mast; a bare number is in λ (default: ${GOAL_DEFAULTS.bsWidth})`,
      parseNumber,
    )
    .option('--ms-width <WIDTH>', `the same in the handset (default: ${GOAL_DEFAULTS.msWidth})`, parseNumber)
    .option('--bs-cost <COST>', `of a port at the mast (default: ${GOAL_DEFAULTS.bsCost})`, parseNumber)
    .option('--ms-cost <COST>', `of a port in the handset (default: ${GOAL_DEFAULTS.msCost})`, parseNumber)
    .option('--budget <COST>', 'the most that both arrays may cost', parseNumber)
    .addOption(new Option('--metric <NAME>', `what to make best (default: ${GOAL_DEFAULTS.metric})`).choices(METRICS))
    .option('--target <RATE>', 'find the cheapest that reaches this, in b/s/Hz or Mb/s', parseNumber)
    .option('--over <KEY=VALUES>', "the candidates' values of a key, as for sweep; repeats", collect)
    .addHelpText('after', EXAMPLES);
  addEstimateFlag(addQueueFlag(addEngineFlags(addCheckpointFlag(addResultFlags(addScenarioInput(command)))))).action(
    search,
  );
}
