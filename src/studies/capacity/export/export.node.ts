// The export of either kind of scenario.
import { isSystemScenario } from '../../nr/scenario.js';
import type { Spelling } from '../../../scenario/option-reader.js';
import type { AnyResolved } from '../../../scenario/schema.js';
import { planSlotExport } from '../../nr/export/export-slots.node.js';
import { asksForPaths, exportReader, type ExportOptions, type ExportReport } from './export-options.js';
import { planSnapshotExport } from './export-snapshots.node.js';

export async function writeChannels(
  scenario: AnyResolved,
  options: ExportOptions,
  spelling?: Spelling,
): Promise<ExportReport> {
  const read = exportReader(options, spelling);
  const { write } = await (isSystemScenario(scenario) && !asksForPaths(read)
    ? planSlotExport(scenario, read)
    : planSnapshotExport(scenario, read));
  // An abort would otherwise come back as a failure to write.
  return write().catch((error) => Promise.reject(options.signal?.aborted ? options.signal.reason : error));
}
