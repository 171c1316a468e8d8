// From the text of a stored result to the result.
import { InputError } from '../../errors.js';
import type { Presentation } from '../../output/presentation.js';
import { migrateResult } from '../migrations.js';
import type { StoredResult } from '../registry.js';

const ADVICE = 'It should be a result.json or map.json from --out, or what a command prints with --json.';

/** In today's layout. Its `kind` chooses the presentation that must then check it. */
export function storedResult(text: string, source: string): StoredResult {
  let stored: unknown;
  try {
    stored = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (error) {
    throw new InputError(`${source} is not JSON (${(error as Error).message}). ${ADVICE}`);
  }
  if (typeof stored !== 'object' || stored === null || !('format' in stored)) {
    throw new InputError(`${source} has no "format", so it is not a result. ${ADVICE}`);
  }
  return migrateResult(stored as StoredResult);
}

export function checkedResult(
  { format, schema }: Presentation<StoredResult>,
  result: StoredResult,
  source: string,
): StoredResult {
  if (!Number.isInteger(result.format) || result.format < 1 || result.format > format) {
    const found = JSON.stringify(result.format).slice(0, 40);
    throw new InputError(`${source} has format ${found}, and this release reads format ${format}. Update mimocell.`);
  }
  const issue = schema().safeParse(result).error?.issues[0];
  if (issue) throw new InputError(`${source} is damaged at ${issue.path.join('.')}: ${issue.message}. ${ADVICE}`);
  return result;
}

/** Whether the text is that of a result of this kind, from any release. */
export function isResultOf(kind: string, text: string): boolean {
  try {
    const result = storedResult(text, '');
    return result.kind === kind && 'version' in result;
  } catch {
    return false;
  }
}
