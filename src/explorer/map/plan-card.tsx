// The search for a plan: its limits, its progress, its changes, and the button that writes them to the scenario.
import { useMemo } from 'preact/hooks';
import { counted } from '../../math/numbers.js';
import type { Scenario } from '../../scenario/schema.js';
import { isSameScenario } from '../../scenario/yaml-text.js';
import { targetTable } from '../../studies/map/output/service.js';
import { KNOBS, limitsOf } from '../../studies/plan/options.js';
import { changesCsv, changesTable, planSentences } from '../../studies/plan/output/tables.js';
import { withNetwork } from '../../studies/plan/plan.js';
import type { PlanResult } from '../../studies/plan/result.js';
import { Lane, type Job, type Run } from '../runs/runs.js';
import { useRun } from '../runs/use-run.js';
import { commandLine, entriesIn, flagsOf, numberOrText } from '../settings.js';
import { useKept } from '../state/use-kept.js';
import type { Page } from '../state/use-page.js';
import { Field, type FieldSpec } from '../views/field.js';
import { TakeAway, type Downloads } from '../views/take-away.js';
import { Table } from '../views/text-table.js';
import { Warnings } from '../views/warnings.js';
import { FileChoice } from './file-choice.js';
import { runPlan } from './run-plan.js';
import { scenarioDownload } from './scenario-download.js';
import { givenOf, mapFlags, mapSettings } from './use-map.js';

const UNPLANNED = 'unplanned.yaml';
const REDRAW_MILLISECONDS = 100;
/** What is searched if no limit is typed. */
const USUAL_TILTS = '0..12:2';

const FIELDS: FieldSpec[] = [
  { name: 'tilt', label: 'Tilts', description: 'Such as 0..8:2, or 2,4,6, or none.' },
  { name: 'electricalTilt', label: 'Electrical tilts' },
  { name: 'azimuth', label: 'Turns', description: 'From where each stands, such as -30..30:15.' },
  { name: 'height', label: 'Heights', description: 'Such as 20..40:5.' },
  { name: 'power', label: 'Powers', description: 'Such as 40..46 dBm.' },
  { name: 'vary', label: 'Limits of single sites', description: 'Such as Hill.azimuth=0; Mill-1.tilt=2..6.' },
  { name: 'choose', label: 'Most new sites', usual: 'all that pay' },
  { name: 'maxChanges', label: 'Most changes', usual: 'all that pay' },
];

/** A search that was started. It goes on whatever becomes of the page's scenario. */
interface Search {
  job: Job<PlanResult>;
  given: Scenario;
  command: string;
  stopper: AbortController;
}

const lane = new Lane<PlanResult>();
let searches = 0;

const givenLimits = ({ state: { map } }: Page): string[] => [
  ...KNOBS.flatMap((knob) => (map[knob] ? `${knob}=${map[knob]}` : [])),
  ...entriesIn(map.vary),
];

const asksNothing = (page: Page): boolean => givenLimits(page).length === 0;

function newSearch(page: Page): Search {
  const [{ state }, given, stopper] = [page, givenOf(page)!, new AbortController()];
  const { candidates, choose, maxChanges } = state.map;
  const limits = asksNothing(page)
    ? [`tilt=${USUAL_TILTS}`]
    : givenLimits(page).filter((own) => !/=\s*none\s*$/i.test(own));
  const flags = flagsOf({ candidates, choose, maxChanges, ...mapFlags(page) });
  const countOf = (text?: string) => (text === undefined ? text : (numberOrText(text) as number));
  const options = { ...mapSettings(page), candidates, choose: countOf(choose), maxChanges: countOf(maxChanges) };
  return {
    given,
    stopper,
    command: commandLine(['plan', UNPLANNED, ...limits.flatMap((own) => ['--vary', own]), ...flags, '--out', 'plan']),
    job: {
      kind: 'brief',
      request: String(++searches),
      start: (control) => runPlan(given, state, { ...options, vary: limitsOf(limits) }, stopper.signal, control),
    },
  };
}

function Plan({ page, search: { given, command }, run }: { page: Page; search: Search; run: Run<PlanResult> }) {
  const result = run.result!;
  const [isPresent, isWritten] = useMemo(() => {
    const present = givenOf(page) ?? {};
    const planned = { ...withNetwork(given, result.network), files: present.files };
    return [isSameScenario(present, given), isSameScenario(present, planned)];
  }, [page.reading, given, result]);
  const files: Downloads<PlanResult> = {
    ...scenarioDownload(UNPLANNED, given),
    'changes.csv': async () => ['changes.csv', changesCsv(result)],
  };
  function write(): void {
    const map = { ...page.state.map, layer: 'targets-difference' };
    page.edit((own) => withNetwork(own, result.network) as Scenario, { also: { map } });
    scrollTo(0, 0);
  }
  return (
    <>
      {!isPresent && !isWritten && (
        <p class="warning">This plan is for an earlier scenario. Undo your changes to use it, or search again.</p>
      )}
      <p>{planSentences(result).join(' ')}</p>
      {result.changes.length > 0 && (
        <>
          <Table name="planned" table={changesTable(result)} />
          <Table name="planned-targets" table={targetTable(result.map)} />
          <div class="actions">
            <button class="primary" disabled={!isPresent} onClick={write}>
              {isWritten ? 'The scenario has these changes' : 'Write these changes to the scenario'}
            </button>
          </div>
        </>
      )}
      <Warnings texts={result.warnings} />
      <TakeAway {...{ page, run, files }} command={result.complete && command} isLinked={false}>
        Download {UNPLANNED} first, which is the scenario that the search began with.
      </TakeAway>
      {!result.complete && <p class="about">No command stops at the same move. The whole search is {command}</p>}
    </>
  );
}

export function PlanCard({ page }: { page: Page }) {
  const [search, keepSearch] = useKept<Search | undefined>('plan', undefined);
  const run = useRun(lane, search?.job, { milliseconds: REDRAW_MILLISECONDS });
  const isOver = run.progress === 1 || search?.stopper.signal.aborted;
  return (
    <section class="card goal tool search">
      <h2>Search for a plan</h2>
      <p class="about">It finds the settings and the new sites that serve the most demand, within your limits.</p>
      <div class="fields">
        {FIELDS.map((spec) => (
          <Field
            {...{ page, error: run.error }}
            group="map"
            spec={spec.name === 'tilt' && asksNothing(page) ? { ...spec, usual: USUAL_TILTS } : spec}
          />
        ))}
        <label>
          Places for new sites
          <FileChoice
            page={page}
            label="Places for new sites"
            kinds={['sites']}
            path={page.state.map.candidates}
            none="None"
            choose={(next) => page.setField('map', 'candidates', next)}
          />
        </label>
      </div>
      <div class="actions">
        {run.isRunning ? (
          <>
            <button disabled={isOver} onClick={() => (search!.stopper.abort(), keepSearch({ ...search! }))}>
              Stop
            </button>
            <progress value={run.progress} aria-label="Progress of the search" />
            <span class="about">{isOver ? 'Mapping the plan…' : `${counted(run.count, 'move')} searched…`}</span>
          </>
        ) : (
          <button disabled={!page.reading.mappable} onClick={() => keepSearch(newSearch(page))}>
            Find a plan
          </button>
        )}
      </div>
      {run.error && (
        <p class="fault" role="status">
          {run.error.message}
        </p>
      )}
      {search && run.isDone && <Plan {...{ page, search, run }} />}
    </section>
  );
}
