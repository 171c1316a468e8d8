// What the tests of the map and of dropped files share: real folders, and the command beside the page.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import { plusMinus } from '../../src/math/numbers.js';
import { MAIN, start } from '../support/command.js';
import { downloadedBytes, field } from '../support/explorer.js';
import { scratchFolder } from '../support/folder.js';

/** A copy of an example's folder, and the function that gives the paths in it. */
export function copyOfExample(name: string) {
  const scratch = scratchFolder();
  cpSync(`examples/${name}`, scratch(name), { recursive: true });
  return (...parts: string[]) => scratch(name, ...parts);
}

export const editFile = (path: string, from: string | RegExp, to: string): void =>
  writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));

/** Drops files or folders of the disk, as the system's file manager does. */
export async function dropFromDisk(page, ...files: string[]): Promise<void> {
  await page.getByRole('button', { name: 'Undo' }).waitFor();
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: 100, y: 100, data });
  await session.detach();
}

/** Runs the command that a part of the page shows, in a folder, after the download that it asks for. */
export async function runShownCommand(page, part, folder: string, download?: string) {
  if (download) writeFileSync(`${folder}/${download}`, await downloadedBytes(page, `Download ${download}`));
  const shown = await field(part, 'Command line').textContent();
  const line = `mimocell() { "$0" "${MAIN}" "$@"; }; ${shown.replace(/ --out \S+/, '')} --json`;
  const { status, stdout, stderr } = await start('sh', ['-c', line, process.execPath], folder).ended;
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** The texts of a table of the page, under its heading. */
export const shownRows = (page, name: string): Promise<string[][]> =>
  page
    .locator(`table.${name} tr`)
    .evaluateAll((rows) => rows.slice(1).map((row) => [...row.cells].map((cell) => cell.textContent)));

export const rowsOf = ({ rows }): string[][] =>
  rows.map((row) => row.map((cell) => (typeof cell === 'object' ? plusMinus(cell) : String(cell))));

export const wedge = (page, name: string) => page.locator(`[data-sector="${name}"]`);
export const factOf = (page, name: string) => page.locator(`dt:text-is("${name}") + dd`).textContent();
export const changes = (page) => page.locator('.changes li span').allTextContents();

/** Where a sector's site is on the screen. */
export const siteOf = (page, name: string): Promise<number[]> =>
  wedge(page, name).evaluate((path) => {
    const { x, y } = path.getPointAtLength(0).matrixTransform(path.getScreenCTM());
    return [x, y];
  });
