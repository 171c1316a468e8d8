// A drive test: the prediction's errors before and after a tuning, and the button that puts that tuning into the scenario.
import { useMemo } from 'preact/hooks';
import { withKey } from '../../scenario/keys.js';
import type { Scenario } from '../../scenario/schema.js';
import { isSameScenario } from '../../scenario/yaml-text.js';
import { tuningFigures } from '../../studies/prediction/output/drawing.js';
import { sitesCsv, sitesTable, tuningSentences } from '../../studies/prediction/output/tables.js';
import { columnsOf } from '../../studies/prediction/columns.js';
import type { TuningResult } from '../../studies/prediction/result.js';
import { newsOf } from '../runs/resumable.js';
import { Lane } from '../runs/runs.js';
import { useRun } from '../runs/use-run.js';
import { commandLine, entriesIn, settingsOf } from '../settings.js';
import { idAt } from '../state/opened-files.js';
import { useKept } from '../state/use-kept.js';
import type { Page } from '../state/use-page.js';
import { Field } from '../views/field.js';
import { FigureView } from '../views/figure-view.js';
import { jsonFile, TakeAway, type Downloads } from '../views/take-away.js';
import { Table } from '../views/text-table.js';
import { Warnings } from '../views/warnings.js';
import { changesOf } from './changes.js';
import { FileChoice } from './file-choice.js';
import { openTable, PAGE_HOST } from './page-host.js';
import { scenarioDownload } from './scenario-download.js';
import { givenOf, unchanged } from './use-map.js';

const UNTUNED = 'untuned.yaml';
const COLUMNS = {
  name: 'columns',
  label: 'Columns of the drive test',
  usual: 'by their headings',
  description: 'Where a heading is not understood, such as rsrp=Level; latitude=LAT_WGS.',
};

const lane = new Lane<TuningResult>();

const hasTuning = (scenario: Scenario | undefined, { tuning }: TuningResult): boolean =>
  isSameScenario({ tuning: scenario?.tuning }, { tuning });

export function useDriveTest(page: Page) {
  const { state, reading } = page;
  const [path, columns] = [state.map.drive, entriesIn(state.map.columns)];
  const [applied, keepApplied] = useKept<{ result: TuningResult; former: Scenario['tuning'] } | undefined>(
    'tuning',
    undefined,
  );
  // The drive test was made before the changes. And once its own tuning is in the scenario, "before" stays what it was.
  const [driven, subject] = useMemo(() => {
    const given = path ? givenOf(page) : undefined;
    const present = given && (unchanged(given) ?? given);
    const own =
      present && applied && hasTuning(present, applied.result) ? withKey(present, 'tuning', applied.former) : present;
    return [own, own && JSON.stringify([settingsOf(own), own.files])];
  }, [reading.own, reading.mappable, applied, path]);
  const run = useRun(
    lane,
    driven && {
      kind: 'brief',
      request: JSON.stringify([path, idAt(path, state.opened), columns]) + subject,
      async start({ signal, report }) {
        const [{ tuneOn }, table] = await Promise.all([
          import('../../studies/prediction/tune.js'),
          openTable(state, path),
        ]);
        return tuneOn(PAGE_HOST, driven, table, {
          columns: columnsOf(columns),
          signal,
          onProgress: (progress) => report(newsOf(progress)),
        });
      },
    },
  );
  function apply(result: TuningResult): void {
    keepApplied({ result, former: driven!.tuning });
    page.edit((own) => withKey(own, 'tuning', result.tuning));
  }
  return { path, columns, driven, run, apply };
}

interface Props {
  page: Page;
  drive: ReturnType<typeof useDriveTest>;
}

function Tuning({ page, drive: { path, columns, driven, run, apply }, result }: Props & { result: TuningResult }) {
  const [errors] = useMemo(() => tuningFigures(result), [result]);
  const isApplied = hasTuning(page.reading.given, result);
  const files: Downloads<TuningResult> = {
    ...scenarioDownload(UNTUNED, driven!),
    'errors.csv': async () => ['errors.csv', sitesCsv(result)],
    'tuning.json': async () => ['tuning.json', (await jsonFile(result))[1]],
  };
  const flags = columns.flatMap((own) => ['--column', own]);
  return (
    <>
      <p>{tuningSentences(result).join(' ')}</p>
      {Object.keys(changesOf(page.reading.given)).length > 0 && (
        <p class="about">The drive test is taken to be of the network without its changes.</p>
      )}
      <Table name="errors" table={sitesTable(result)} />
      <Warnings texts={result.warnings} />
      <div class="actions">
        <button class="primary" disabled={isApplied} onClick={() => apply(result)}>
          {isApplied ? 'The scenario has this tuning' : 'Put this tuning into the scenario'}
        </button>
      </div>
      <FigureView figure={errors} run={run} />
      <TakeAway
        {...{ page, run, files }}
        command={commandLine(['tune', UNTUNED, path, ...flags, '--out', 'tuned.yaml'])}
      >
        Download {UNTUNED} first, which is the scenario that was tuned.
      </TakeAway>
    </>
  );
}

export function DriveCard({ page, drive }: Props) {
  const { path, columns, run } = drive;
  return (
    <section class="card goal tool drive">
      <div class="heading">
        <h2>Drive test</h2>
        <FileChoice
          {...{ page, path }}
          label="File of the drive test"
          kinds={['sites']}
          none="None"
          choose={(next) => page.setField('map', 'drive', next)}
        />
      </div>
      {!path && <p class="about">Only measurements give a map its level. Drop a drive test to tune the map to it.</p>}
      {run.isRunning && <progress value={run.progress} aria-label="Progress of the tuning" />}
      {run.error && (
        <p class="fault" role="status">
          {run.error.message}
        </p>
      )}
      {path && (run.error || columns.length > 0) && (
        <div class="fields">
          <Field page={page} group="map" spec={COLUMNS} error={run.error} />
        </div>
      )}
      {run.isDone && <Tuning {...{ page, drive }} result={run.result!} />}
    </section>
  );
}
