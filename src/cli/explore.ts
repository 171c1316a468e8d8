import { Option, type Command } from 'commander';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { InputError } from '../errors.js';
import { addForceFlag } from './force.js';
import { printLine } from './print.js';
import { Interrupted, withSignals, type StopSignal } from './signals.js';

const DEFAULT_PORT = 8642;

async function explore({ port, out, force }: { port?: string; out?: string; force?: boolean }): Promise<void> {
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) <= 65535)) {
    throw new InputError(
      `--port is ${JSON.stringify(port)}. It must be a whole number from 0 (any free port) to 65535.`,
    );
  }
  const { HOST, readSite, serveSite } = await import('./site.js');
  const site = await readSite();
  if (out !== undefined) {
    const { OutputFolder } = await import('../output/output-folder.node.js');
    const plan = {
      kind: 'explorer',
      mayWrite: (name: string) => site.has(name),
      subfolders: ['assets'],
      witnesses: ['index.html'],
      isWitness: (text: string) => text.includes('<title>mimocell explorer</title>'),
    };
    const output = await OutputFolder.open(out, plan, { force });
    for (const [name, content] of site) output.add(name, content);
    await output.commit();
    return console.error(`Wrote ${join(out, 'index.html')}. Put the folder on any web server.`);
  }
  const server = await (port === undefined
    ? serveSite(site, DEFAULT_PORT).catch(() => serveSite(site, 0))
    : serveSite(site, Number(port)));
  let stop!: (signal: StopSignal) => void;
  const stopped = new Promise<StopSignal>((resolve) => (stop = resolve));
  try {
    printLine(`http://${HOST}:${(server.address() as AddressInfo).port}/`);
    console.error('The explorer is at this address. Ctrl-C stops it.');
    throw new Interrupted(await withSignals(stop, () => stopped), 'Stopped.');
  } finally {
    server.close().closeAllConnections();
  }
}

export function addExplore(program: Command): void {
  const command = program
    .command('explore')
    .description('serve the browser explorer on 127.0.0.1, or write it as static files')
    .option('--port <N>', `the port; 0 takes any free one (default: ${DEFAULT_PORT}, or a free one)`)
    .addOption(new Option('--out <DIR>', 'write the page there, for any web server, and stop').conflicts('port'));
  addForceFlag(command).action(explore);
}
