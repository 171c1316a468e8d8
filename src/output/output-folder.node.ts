// The one way in which a folder of results is written. A hidden list in the folder holds the hash of each file that
// mimocell wrote there, and the kind of its result. Any other file is the user's, and so is one that was edited since.
// Release 0.1 wrote no list, so in its folders no file can be shown to be unedited. Each is copied before it is replaced.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { cp, mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, extname, join, normalize } from 'node:path';
import * as z from 'zod';
import { InputError } from '../errors.js';
import {
  checkWritable,
  checkWritableFolder,
  statIfAny,
  writeFilesAtomic,
  type Content,
} from '../runtime/storage/files.node.js';
import { LIMITS } from '../scenario/limits.js';
import type { FileContent } from './presentation.js';

/** What a command may put in its folder, as far as that is known before any work. */
export interface FolderPlan {
  /** Of the result. */
  kind: string;
  /** A name in a subfolder is written with a slash. */
  mayWrite(name: string): boolean;
  subfolders?: string[];
  /** Without a list, one of these files must show by its text that the folder is of this kind. */
  witnesses: string[];
  isWitness(text: string): boolean;
}

export interface FolderOptions {
  /** Replaces files that mimocell did not write there for this kind of result. */
  force?: boolean;
}

export const FILE_LIST = '.mimocell-files.json';

const listSchema = z.object({
  format: z.literal(1),
  /** The kind of result that the folder held before it had a list. */
  inherited: z.string().optional(),
  files: z.record(z.string(), z.object({ kind: z.string(), sha256: z.string() })),
});

type List = z.infer<typeof listSchema>;

async function readList(folder: string): Promise<List | undefined> {
  try {
    return listSchema.parse(JSON.parse(await readFile(join(folder, FILE_LIST), 'utf8')));
  } catch {
    return undefined;
  }
}

async function hashOfFile(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest('hex');
}

const MOST_NAMED = 5;

export class OutputFolder {
  /** Of the files written so far. */
  readonly paths: string[] = [];
  private readonly pending = new Map<string, FileContent>();
  private inherited?: string;
  /** The subfolder for the copies, once there is one. */
  private previous?: string;

  private constructor(
    readonly folder: string,
    private readonly plan: FolderPlan,
    private readonly force: boolean,
  ) {}

  /** Throws an `InputError` if the plan could replace a file of the user's, or cannot be written. It changes nothing. */
  static async open(folder: string, plan: FolderPlan, { force = false }: FolderOptions = {}): Promise<OutputFolder> {
    await checkWritableFolder(folder);
    const output = new OutputFolder(folder, plan, force);
    output.inherited = await output.findInherited();
    const found: string[] = [];
    for (const prefix of ['', ...(plan.subfolders ?? []).map((name) => `${name}/`)]) {
      if (prefix) await checkWritableFolder(join(folder, prefix));
      const names = await readdir(normalize(join(folder, prefix))).catch(() => []);
      found.push(...names.map((name) => prefix + name));
    }
    // Where the disk ignores case, writing sectors.csv replaces Sectors.csv.
    const names = [...new Set(found.flatMap((name) => [name, name.toLowerCase()]))].filter(plan.mayWrite).sort();
    for (const name of names) await checkWritable(join(folder, name));
    const foreign = force ? [] : (await output.sort(names)).foreign;
    if (foreign.length === 0) return output;
    const more = foreign.length > MOST_NAMED ? ` and ${foreign.length - MOST_NAMED} more` : '';
    const named = foreign.slice(0, MOST_NAMED).map((name) => join(folder, name));
    const why = `which mimocell did not write there for a result of the kind ${plan.kind}, or which changed since`;
    throw new InputError(
      `Writing to ${folder} would overwrite ${named.join(', ')}${more}, ${why}. Name another folder, or allow it with --force (the option force in a program).`,
      'out',
    );
  }

  private async isWitness(name: string): Promise<boolean> {
    const path = join(this.folder, name);
    const status = this.plan.witnesses.includes(name) ? await statIfAny(path) : undefined;
    if (!status?.isFile() || status.size > LIMITS.resultBytes) return false;
    return this.plan.isWitness(await readFile(path, 'utf8').catch(() => ''));
  }

  private async findInherited(): Promise<string | undefined> {
    const list = await readList(this.folder);
    if (list) return list.inherited;
    for (const name of this.plan.witnesses) if (await this.isWitness(name)) return this.plan.kind;
    return undefined;
  }

  /** Of the files with these names, those that may be replaced only after a copy, and those that may not be at all. */
  private async sort(names: string[]): Promise<{ unproven: string[]; foreign: string[] }> {
    const { kind } = this.plan;
    const listed = new Map(Object.entries((await readList(this.folder))?.files ?? {}));
    const unproven: string[] = [];
    const foreign: string[] = [];
    for (const name of names) {
      const path = join(this.folder, name);
      const status = await statIfAny(path);
      const entry = listed.get(name);
      if (!status) continue;
      if (status.isFile() && entry?.kind === kind && entry.sha256 === (await hashOfFile(path).catch(() => '')))
        continue;
      // `--out DIR/result.json` writes a result without the list.
      const mayBeOwn = status.isFile() && ((!entry && this.inherited === kind) || (await this.isWitness(name)));
      (mayBeOwn ? unproven : foreign).push(name);
    }
    return { unproven, foreign };
  }

  private async freeName(stem: string, extension = ''): Promise<string> {
    for (let count = 1; ; count++) {
      const free = `${stem}${count > 1 ? `-${count}` : ''}${extension}`;
      if (!(await statIfAny(join(this.folder, free)))) return free;
    }
  }

  private async keepCopies(names: string[]): Promise<void> {
    const previous = join(this.folder, (this.previous ??= await this.freeName('previous')));
    for (const name of names) {
      await cp(join(this.folder, name), join(previous, name), { dereference: true, preserveTimestamps: true });
    }
    const kept = names.length > 1 ? `${names.length} earlier files` : `the earlier ${names[0]}`;
    console.error(
      `Kept ${kept} in ${previous}, since mimocell cannot tell whether you edited ${names.length > 1 ? 'them' : 'it'}.`,
    );
  }

  add(name: string, content: FileContent): void {
    this.pending.set(name, content);
  }

  /**
   * Writes what was added, all together, and removes those of its own earlier files that are `outdated`. If a file of
   * the user's has taken a name since the folder was opened, both are kept, and an error says so.
   */
  async commit(outdated: string[] = []): Promise<void> {
    const files = new Map(this.pending);
    this.pending.clear();
    const stale = await this.sort(outdated.filter((name) => !files.has(name)));
    const removed = outdated.filter((name) => !files.has(name) && !stale.foreign.includes(name));
    const taken = await this.sort(this.force ? [] : [...files.keys()]);
    const diverted: string[] = [];
    for (const name of taken.foreign) {
      const extension = extname(name);
      const free = await this.freeName(`${name.slice(0, name.length - extension.length)}-new`, extension);
      files.set(free, files.get(name)!).delete(name);
      diverted.push(`${join(this.folder, name)} is not mimocell's, so it was kept, and the new one is ${free}.`);
    }
    if (files.size === 0) return;
    const unproven = [...taken.unproven, ...stale.unproven];
    if (unproven.length > 0) await this.keepCopies(unproven);
    await this.write(files, removed);
    if (diverted.length > 0) throw new InputError(diverted.join(' '), 'out');
  }

  private async write(files: Map<string, FileContent>, removed: string[]): Promise<void> {
    const listed = new Map(Object.entries((await readList(this.folder))?.files ?? {}));
    for (const name of removed) listed.delete(name);
    const contents = [...files].map(([name, content]): [string, Content] => [
      join(this.folder, name),
      (file) => {
        const pieces = [typeof content === 'function' ? content() : content].flat();
        const hash = createHash('sha256');
        for (const piece of pieces) hash.update(piece);
        listed.set(name, { kind: this.plan.kind, sha256: hash.digest('hex') });
        return writeFile(file, pieces);
      },
    ]);
    // The list is filled last, when every hash is known.
    const list: Content = (file) => {
      const sorted = [...listed].sort(([one], [other]) => (one < other ? -1 : 1));
      return writeFile(
        file,
        `${JSON.stringify({ format: 1, inherited: this.inherited, files: Object.fromEntries(sorted) })}\n`,
      );
    };
    // If this fails, so does the write, and that says why.
    for (const [path] of contents) await mkdir(dirname(path), { recursive: true }).catch(() => {});
    await writeFilesAtomic(
      [...contents, [join(this.folder, FILE_LIST), list]],
      removed.map((name) => join(this.folder, name)),
    );
    this.paths.push(...contents.map(([path]) => path));
  }
}
