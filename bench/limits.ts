// The command at each limit and just past it, under a cap on time and on resident memory.
import { zipSync } from 'fflate';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { npyHeader } from '../src/scenario/arrays/npy.js';
import { LIMITS } from '../src/scenario/limits.js';
import type { Figure } from './figure.js';
import { pathOf } from './paths.js';

/** A run that is still going after this long has been accepted, and is interrupted. */
const CAP_SECONDS = 8;
const CAP_MEGABYTES = 2500;

const folder = mkdtempSync(join(tmpdir(), 'mimocell-limits-'));
const times = <Item>(count: number, item: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, index) => item(index));

function file(name: string, content: string | Uint8Array): string {
  writeFileSync(join(folder, name), content);
  return name;
}

const sets = (...settings: string[]): string[] =>
  ['sampling.positions=2', 'sampling.draws=1', ...settings].flatMap((setting) => ['--set', setting]);
const run = (...settings: string[]): string[] => ['run', ...sets(...settings)];
const ring = (count: number, metres: number): number[][] =>
  times(count, (k) => [Math.cos, Math.sin].map((part) => metres * part((2 * Math.PI * k) / count)));
const sites = (rows: number[][]): string[] =>
  run(
    'network.sectors=1',
    `network.sites=${file('sites.csv', `x,y\n${rows.map((row) => row.map(Math.round)).join('\n')}`)}`,
  );
const padded = (text: string, bytes: number): string =>
  (text + `# ${'-'.repeat(77)}\n`.repeat(bytes / 79)).slice(0, bytes);
const pattern = (angles: number): string =>
  `angle,gain (dBi)\n${times(angles, (k) => `${(360 * k) / angles},${-k % 7}\n`).join('')}`;
const matrix = (): string => file('one.npy', Buffer.concat([npyHeader('<c16', [1, 1]), Buffer.alloc(16, 1)]));

/** So that the most snapshots fit on a disk. */
const SMALLEST = sets('network={ sites: 1, sectors: 1 }', 'channel={ model: rayleigh, paths: 1 }', 'csit=none');

const SMALL_DROP = ['network.sites=1', 'nr={ usersPerSector: 2, slots: 10, warmUpSlots: 0 }', 'sampling.drops=1'];
const system = (...settings: string[]): string[] => [
  'run',
  ...[...SMALL_DROP, ...settings].flatMap((setting) => ['--set', setting]),
];
const square = (metres: number): string =>
  `network.area=[[0, 0], [${metres}, 0], [${metres}, ${metres}], [0, ${metres}]]`;
const longList = (rows: number): string =>
  `x,y\n${times(rows, (k) => `${500 * (k % 700)},${500 * Math.floor(k / 700)}\n`).join('')}`;

/** A KMZ of one site, padded to this size once it is unpacked. */
function kmz(bytes: number): Uint8Array {
  const text = Buffer.alloc(bytes, ' ');
  text.write('<kml><Placemark><name>A</name><Point><coordinates>10,60</coordinates></Point></Placemark></kml>');
  return zipSync({ 'doc.kml': text }, { level: 1 });
}

const CASES: [name: string, limit: number, command: (size: number) => string[]][] = [
  ['sector ports', LIMITS.bsAntennas[1], (n) => run(`bs.antennas=${n}`)],
  ['mobile ports', LIMITS.msAntennas[1], (n) => run(`ms.antennas=${n}`)],
  ['elements', LIMITS.subarrayElements[1], (n) => run('environment=38.901-uma', `bs.subarrayRows=${n}`)],
  ['spacing', LIMITS.spacingWavelengths[1], (n) => run(`bs.spacing=${n}`)],
  ['kronecker length', LIMITS.kroneckerAperture, (n) => run('channel.model=kronecker', `bs.spacing=${n}`)],
  ['sub-bands', LIMITS.subbands[1], (n) => run(`radio.subbands=${n}`)],
  ['paths', LIMITS.paths[1], (n) => run(`channel.paths=${n}`)],
  ['sectors', LIMITS.sectors, (n) => sites(times(n, (k) => [500 * (k % 128), 500 * (k >> 7)]))],
  ['radius', LIMITS.networkRadiusMetres, (n) => sites([[0, 0], ...ring(4, n)])],
  ['corners', LIMITS.areaCorners[1], (n) => run(`network.area=${JSON.stringify(ring(n, 400))}`)],
  ['users', LIMITS.users[1], (n) => run(`users.perSector=${n}`, 'users.slots=2')],
  ['time slots', LIMITS.slots[1], (n) => run('users.perSector=1', `users.slots=${n}`)],
  ['positions', LIMITS.positions[1], (n) => run(`sampling.positions=${n}`)],
  ['draws', LIMITS.draws[1], (n) => run(`sampling.draws=${n}`)],
  ['outage levels', LIMITS.outageLevels, (n) => run('sampling.draws=100', `outage=[${times(n, (k) => (k + 1) / 20)}]`)],
  ['points', LIMITS.sweepPoints, (n) => ['sweep', ...sets(), '--over', `ms.spacing=0..1:lin${n}`]],
  [
    'candidates',
    LIMITS.sweepPoints,
    (n) => ['optimize', ...sets('bs.antennas=1', 'ms.antennas=2'), '--over', `ms.spacing=0..0.4:lin${n}`],
  ],
  [
    'batches',
    LIMITS.batches / 1e6,
    (n) => ['sweep', ...sets('sampling.positions=1000000', 'sampling.draws=4096'), '--over', `sampling.seed=1..${n}`],
  ],
  ['threads', LIMITS.threads[1], (n) => [...run(), '--threads', `${n}`]],
  ['shards', LIMITS.shards, (n) => [...run(), '--shard', `1/${n}`, '--checkpoint', `${n}.part`]],
  [
    "one thread's kernel memory",
    8,
    (n) => [...run('radio.subbands=4096', 'users.slots=1000', `users.perSector=${n}`), '--threads', '1'],
  ],
  ['scenario bytes', LIMITS.scenarioBytes, (n) => [...run(), file('long.yaml', padded('bs: { antennas: 1 }\n', n))]],
  ['title', LIMITS.titleCharacters, (n) => run(`title=${'x'.repeat(n)}`)],
  [
    'nesting',
    LIMITS.scenarioNesting,
    (n) => [...run(), file('deep.yaml', `$schema: ${'['.repeat(n)}${']'.repeat(n)}`)],
  ],
  ['table bytes', LIMITS.tableBytes, (n) => run(`bs.pattern=${file('long.csv', padded(pattern(36), n))}`)],
  ['pattern angles', LIMITS.patternAngles, (n) => run(`bs.pattern=${file('fine.csv', pattern(n))}`)],
  ['drops', LIMITS.drops[1], (n) => system(`sampling.drops=${n}`)],
  ['counted slots', LIMITS.countedSlots[1], (n) => system(`nr.slots=${n}`)],
  ['warm-up slots', LIMITS.warmUpSlots[1], (n) => system(`nr.warmUpSlots=${n}`)],
  ["a drop's users", LIMITS.users[1], (n) => system(`nr.usersPerSector=${n}`)],
  ["a drop's ports", LIMITS.bsAntennas[1], (n) => system(`bs.antennas=${n}`, 'ms.antennas=32', 'nr.csi=ideal')],
  ['layers', LIMITS.layers[1], (n) => system('bs.antennas=16', `nr.maxLayers=${n}`)],
  ['TDD pattern', LIMITS.patternSlots, (n) => system(`nr.duplex=${'D'.repeat(n - 1)}U`)],
  [
    'analogue beams',
    LIMITS.analogueBeams[1],
    (n) => system('bs.subarrayColumns=2', `bs.beams=${JSON.stringify(times(n, (k) => [k - 32, 0]))}`),
  ],
  [
    'files in a slot',
    LIMITS.filesPerSlot,
    (n) => system('nr.traffic=ftp3', 'nr.fileSize=1 kB', `nr.offeredLoad=${8 * n} Mb/s`),
  ],
  [
    'list rows',
    LIMITS.listRows,
    (n) => run('network.sectors=1', `network.sites=${file('list.csv', longList(n))}`, square(400)),
  ],
  [
    'archive bytes',
    LIMITS.archiveBytes,
    (n) => run(`network.sites=${file('sites.kmz', kmz(n))}`, 'network.area=[[60, 10], [60, 10.01], [60.01, 10]]'),
  ],
  [
    'mast',
    LIMITS.mastMetres[1],
    (n) =>
      run('environment=38.901-rma', `network.sites=${file('mast.csv', `x,y,height\n0,0,${n}\n900,0,30`)}`, square(400)),
  ],
  ["a map's side", Math.sqrt(LIMITS.mapPixels), (n) => ['map', '--set', square(n), '--step', '1 m', '--out', 'map']],
  [
    "a link's sizes",
    LIMITS.linkSizes,
    (n) => ['link', '--size', times(n, (k) => `${k + 1}x1`).join(), '--snapshots', '100'],
  ],
  ["a link's ports", LIMITS.bsAntennas[1], (n) => ['link', '--model', 'cdl-c', '--size', `${n}x32`]],
  ["a link's snapshots", LIMITS.linkSnapshots[1], (n) => ['link', '--snapshots', `${n}`]],
  ['SNRs', LIMITS.snrValues, (n) => ['capacity', matrix(), '--snr', `1..${n}dB`]],
  [
    'exported snapshots',
    LIMITS.exportedSnapshots[1],
    (n) => ['channels', ...SMALLEST, '--snapshots', `${n}`, '--out', 'out.npz'],
  ],
];

/** Resident memory is watched from outside, since `ulimit -v` breaks WebAssembly. */
async function attempt(args: string[]) {
  const start = performance.now();
  const child = spawn(process.execPath, [pathOf('dist/cli/main.js'), ...args], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let [megabytes, message] = [0, ''];
  child.stderr.on('data', (text) => (message += text));
  const seconds = (): number => (performance.now() - start) / 1000;
  const watch = setInterval(() => {
    const peak = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'));
    megabytes = Math.max(megabytes, Number(peak?.[1] ?? 0) / 1000);
    if (megabytes > CAP_MEGABYTES || seconds() > 3 * CAP_SECONDS) child.kill('SIGKILL');
    else if (seconds() > CAP_SECONDS && !child.killed) child.kill('SIGINT');
  }, 50);
  child.on('exit', () => clearInterval(watch));
  const [status] = await once(child, 'close');
  return { status, seconds: seconds(), megabytes, message };
}

export async function measure(): Promise<Figure[]> {
  const [figures, refusals]: [Figure[], number[]] = [[], []];
  try {
    for (const [name, limit, command] of CASES) {
      const [at, past] = [await attempt(command(limit)), await attempt(command(limit + 1))];
      if (at.status !== 0 && at.status !== 130)
        throw new Error(`At the limit of ${name}: status ${at.status}. ${at.message}`);
      if (past.status !== 2) throw new Error(`Past the limit of ${name}: status ${past.status}. ${past.message}`);
      const ending = at.status === 0 ? `done in ${at.seconds.toFixed(1)} s` : 'interrupted';
      figures.push({
        name: `At the limit of ${name}, ${ending}`,
        value: at.megabytes,
        unit: 'MB',
        atMost: CAP_MEGABYTES,
      });
      refusals.push(past.seconds);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  return [
    ...figures,
    { name: 'The slowest refusal, one past a limit', value: Math.max(...refusals), unit: 's', atMost: 3 },
  ];
}
