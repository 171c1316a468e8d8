/** One word of a command that a user may paste into a POSIX shell. */
export const shellWord = (word: string): string =>
  /^[\w.,=+/:-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
