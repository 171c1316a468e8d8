/** Where the files that a scenario names are: on a disk, or dropped on a page. */
export interface FileSource {
  has(path: string): boolean;
  /** It may stop one byte past `LIMITS.tableBytes`. Throws an `InputError` for a file that cannot be read. */
  bytesAt(path: string): Promise<Uint8Array>;
  /** Every file in a folder, at any depth, or undefined if the path is not a folder's. `name` is for messages. */
  filesIn(path: string): Promise<{ path: string; name: string }[] | undefined>;
}

export const baseName = (path: string): string => path.replace(/[\\/]+$/, '').replace(/^.*[\\/]/s, '');
