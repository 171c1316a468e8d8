import { useMemo } from 'preact/hooks';
import { runLink } from '../../studies/link/index.js';
import { MODEL_OPTIONS, MODELS } from '../../studies/link/models.js';
import type { SingleLinkOptions } from '../../studies/link/options.js';
import { linkFigures } from '../../studies/link/output/link-figures.js';
import { linkCsv } from '../../studies/link/output/snr-table.js';
import type { SingleLinkResult } from '../../studies/link/result.js';
import { resumable } from '../runs/resumable.js';
import { Lane, type Job } from '../runs/runs.js';
import { TABLE_MILLISECONDS } from '../runs/use-capacity-run.js';
import { useStoppableRun } from '../runs/use-stoppable-run.js';
import { commandLine, flagsOf, numberOrText } from '../settings.js';
import type { Page } from '../state/use-page.js';
import { Field, type FieldSpec } from '../views/field.js';
import { FigureView } from '../views/figure-view.js';
import { RunHeader } from '../views/run-header.js';
import { jsonFile, TakeAway, type Downloads } from '../views/take-away.js';
import { Waterfilling } from './waterfilling.js';

/** The page's own defaults, for a quick answer that shows where waterfilling matters. */
const USUAL = { size: '2x2,4x4', snr: '-10..30dB:2', csit: 'none,full', snapshots: '2000', outage: '0.1' };

const LEADING: FieldSpec[] = [
  { name: 'model', label: 'Model', usual: 'rayleigh', choices: Object.keys(MODELS) },
  { name: 'size', label: 'Sizes', usual: USUAL.size, description: 'Transmit × receive ports.' },
  { name: 'snr', label: 'SNR', usual: USUAL.snr, description: 'Total power over the noise at a port.' },
  { name: 'correlation', label: 'Correlation', description: 'Of neighbouring ports, from 0 to 1.' },
  { name: 'kFactor', label: 'K-factor', description: 'The direct ray over the rest, in dB.' },
  { name: 'delaySpread', label: 'Delay spread', usual: '100 ns' },
];

const FOLDED: FieldSpec[] = [
  { name: 'csit', label: 'Modes', usual: USUAL.csit, description: 'Also codebook and covariance.' },
  { name: 'outage', label: 'Outage', usual: USUAL.outage, description: 'Probabilities, or none.' },
  { name: 'snapshots', label: 'Snapshots', usual: USUAL.snapshots },
  { name: 'seed', label: 'Seed of the link', usual: 1 },
  { name: 'txCorrelation', label: 'At the transmitter', usual: 'as Correlation' },
  { name: 'rxCorrelation', label: 'At the receiver', usual: 'as Correlation' },
  { name: 'bandwidth', label: 'Band', usual: '10 MHz' },
  { name: 'subbands', label: 'Sub-bands of the band', usual: 50 },
  { name: 'txSpacing', label: 'Transmit spacing', usual: 0.5, description: 'In wavelengths.' },
  { name: 'rxSpacing', label: 'Receive spacing', usual: 0.5, description: 'In wavelengths.' },
  { name: 'polarisation', label: 'Polarisation', usual: 'vertical', choices: ['vertical', 'cross'] },
];

const FILES: Downloads<SingleLinkResult> = { CSV: async (result) => ['link.csv', linkCsv(result)], JSON: jsonFile };

const lane = new Lane<SingleLinkResult>();

export function LinkView({ page }: { page: Page }) {
  const { model = 'rayleigh' } = page.state.oneLink;
  const own = Object.hasOwn(MODELS, model) ? MODELS[model] : undefined;
  // What was typed for another model is kept, out of sight, until that is chosen again.
  const applies = (name: string): boolean =>
    !own || !MODEL_OPTIONS.some((option) => option === name && !own.options.includes(option));
  const typed = {
    ...USUAL,
    ...Object.fromEntries(Object.entries(page.state.oneLink).filter(([name]) => applies(name))),
  };
  const options: SingleLinkOptions = {
    ...Object.fromEntries(Object.entries(typed).map(([name, text]) => [name, numberOrText(text)])),
    powers: true,
  };
  const job: Job<SingleLinkResult> = {
    request: JSON.stringify(options),
    start(control) {
      const { platform, options: reporting } = resumable(control);
      return runLink(platform, options, reporting);
    },
  };
  const { run, isStopped, button } = useStoppableRun('link', lane, job, TABLE_MILLISECONDS);
  const [capacity, powers] = useMemo(() => (run.result ? linkFigures(run.result) : []), [run.result]);
  const fields = (specs: FieldSpec[]) => (
    <div class="fields">
      {specs
        .filter(({ name }) => applies(name))
        .map((spec) => (
          <Field
            key={spec.name}
            page={page}
            group="oneLink"
            error={run.error}
            spec={{ usual: Object(own?.defaults)[spec.name] ?? 'the model’s', ...spec }}
          />
        ))}
    </div>
  );
  return (
    <>
      <section class="card goal">
        <h2>The link</h2>
        {fields(LEADING)}
        <details>
          <summary>More settings</summary>
          {fields(FOLDED)}
        </details>
      </section>
      <RunHeader run={run} isAtFault={isStopped}>
        {button}
      </RunHeader>
      {capacity && <FigureView figure={capacity} run={run} />}
      {run.result && <Waterfilling links={run.result.links} isStale={run.isStale} />}
      {powers && <FigureView figure={powers} run={run} />}
      <TakeAway
        page={page}
        run={run}
        files={FILES}
        command={!run.error && commandLine(['link', ...flagsOf(typed), '--powers'])}
      />
    </>
  );
}
