// The one way in which a folder of results is written. A hidden list in the folder holds the hash of each file that
// mimocell wrote there, and the kind of its result. Any other file is the user's, and so is one that was edited since.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join, normalize, parse } from 'node:path';
import * as z from 'zod';
import { InputError } from '../errors.js';
import {
  checkWritable,
  checkWritableFolder,
  statIfAny,
  writeFilesAtomic,
  type Content,
} from '../runtime/storage/files.node.js';
import { isRecordOf, isUnlistedOutput } from './unlisted-output.node.js';

/** What a command may put in its folder, as far as that is known before any work. */
export interface FolderPlan {
  /** Of the result. */
  kind: string;
  /** A name in a subfolder is written with a slash. */
  mayWrite(name: string): boolean;
  subfolders?: string[];
}

export interface FolderOptions {
  /** Replaces files that mimocell did not write there for this kind of result. */
  force?: boolean;
}

/** Content that may be long is given as a function, and is then held only while it is written. */
export type FileContent = string | Uint8Array | (() => string | Uint8Array | Uint8Array[]);

export const FILE_LIST = '.mimocell-files.json';

const listSchema = z.object({
  format: z.literal(1),
  files: z.record(z.string(), z.object({ kind: z.string(), sha256: z.string() })),
});

type Listed = z.infer<typeof listSchema>['files'];

async function readList(folder: string): Promise<Listed> {
  try {
    return listSchema.parse(JSON.parse(await readFile(join(folder, FILE_LIST), 'utf8'))).files;
  } catch {
    return {};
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

  private constructor(
    readonly folder: string,
    private readonly kind: string,
    private readonly force: boolean,
  ) {}

  /** Throws an `InputError` if the plan could replace a file of the user's, or cannot be written. It changes nothing. */
  static async open(folder: string, plan: FolderPlan, { force = false }: FolderOptions = {}): Promise<OutputFolder> {
    await checkWritableFolder(folder);
    const output = new OutputFolder(folder, plan.kind, force);
    const found: string[] = [];
    for (const prefix of ['', ...(plan.subfolders ?? []).map((name) => `${name}/`)]) {
      if (prefix) await checkWritableFolder(join(folder, prefix));
      const names = await readdir(normalize(join(folder, prefix))).catch(() => []);
      found.push(...names.map((name) => prefix + name));
    }
    // Where the disk ignores case, writing sectors.csv replaces Sectors.csv.
    const names = [...new Set(found.flatMap((name) => [name, name.toLowerCase()]))].filter(plan.mayWrite).sort();
    for (const name of names) await checkWritable(join(folder, name));
    const foreign = force ? [] : await output.foreignAmong(names);
    if (foreign.length === 0) return output;
    const more = foreign.length > MOST_NAMED ? ` and ${foreign.length - MOST_NAMED} more` : '';
    const named = foreign.slice(0, MOST_NAMED).map((name) => join(folder, name));
    const why = `which mimocell did not write there for a result of the kind ${plan.kind}, or which changed since`;
    throw new InputError(
      `Writing to ${folder} would overwrite ${named.join(', ')}${more}, ${why}. Name another folder, or allow it with --force (the option force in a program).`,
      'out',
    );
  }

  private async isOwn(name: string, listed: Listed): Promise<boolean> {
    const path = join(this.folder, name);
    if (!Object.hasOwn(listed, name)) return isUnlistedOutput(this.folder, name, this.kind);
    const { kind, sha256 } = listed[name];
    // `--out DIR/result.json` writes a result without the list.
    return (kind === this.kind && sha256 === (await hashOfFile(path))) || isRecordOf(path, this.kind);
  }

  /** Those of the names that are taken by a file which this kind of result may not replace. */
  private async foreignAmong(names: string[]): Promise<string[]> {
    const listed = await readList(this.folder);
    const foreign = [];
    for (const name of names) {
      const status = await statIfAny(join(this.folder, name));
      if (status && !(status.isFile() && (await this.isOwn(name, listed).catch(() => false)))) foreign.push(name);
    }
    return foreign;
  }

  private async freeNameBeside(taken: string): Promise<string> {
    const { dir, name, ext } = parse(taken);
    for (let count = 1; ; count++) {
      const free = `${dir && `${dir}/`}${name}-new${count > 1 ? `-${count}` : ''}${ext}`;
      if (!(await statIfAny(join(this.folder, free)))) return free;
    }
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
    const stale = outdated.filter((name) => !files.has(name));
    const kept = await this.foreignAmong(stale);
    const removed = stale.filter((name) => !kept.includes(name));
    const diverted: string[] = [];
    for (const name of this.force ? [] : await this.foreignAmong([...files.keys()])) {
      const free = await this.freeNameBeside(name);
      files.set(free, files.get(name)!).delete(name);
      diverted.push(`${join(this.folder, name)} is not mimocell's, so it was kept, and the new one is ${free}.`);
    }
    if (files.size > 0) await this.write(files, removed);
    if (diverted.length > 0) throw new InputError(diverted.join(' '), 'out');
  }

  private async write(files: Map<string, FileContent>, removed: string[]): Promise<void> {
    const listed = new Map(Object.entries(await readList(this.folder)));
    for (const name of removed) listed.delete(name);
    const contents = [...files].map(([name, content]): [string, Content] => [
      join(this.folder, name),
      (file) => {
        const pieces = [typeof content === 'function' ? content() : content].flat();
        const hash = createHash('sha256');
        for (const piece of pieces) hash.update(piece);
        listed.set(name, { kind: this.kind, sha256: hash.digest('hex') });
        return writeFile(file, pieces);
      },
    ]);
    // The list is filled last, when every hash is known.
    const list: Content = (file) => {
      const sorted = [...listed].sort(([one], [other]) => (one < other ? -1 : 1));
      return writeFile(file, `${JSON.stringify({ format: 1, files: Object.fromEntries(sorted) })}\n`);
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
