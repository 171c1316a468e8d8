// Figures and tables as a paper takes them, read back by Poppler and compiled by pdfLaTeX.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { figuresOf, readResult, toLatex, toPdf, toPng, toSvg } from '../../src/figures.node.js';
import { latexText, withDefinitions } from '../../src/output/latex-text.js';
import { madeBy } from '../support/channel-file.js';
import { mimocell, start } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

const STORED = 'test/fixtures/format-1';
const outputOf = async (program, ...args) => (await start(program, args).ended).stdout;

test('a PDF has the width, title and line that were asked for, in embedded fonts and with no picture', async () => {
  const out = scratchFolder()('figure.pdf');
  const flags = ['--width', '3.5 in', '--title', 'α ≥ 2 <b> & "q"', '--line', 'y=40:Цель', '--out', out];
  expect((await mimocell('plot', `${STORED}/sweep.json`, ...flags)).status).toBe(0);
  expect(await outputOf('pdfinfo', out)).toMatch(/Pages: +1\n[^]*Page size: +252 x/);
  const text = await outputOf('pdftotext', out, '-');
  for (const part of ['α ≥ 2 <b> & "q"', 'Цель', '40']) expect(text).toContain(part);
  const rowsOf = async (...command) => (await outputOf(...command, out)).trim().split('\n').slice(2);
  const fonts = await rowsOf('pdffonts');
  expect(fonts).toEqual([0, 1].map(() => expect.stringMatching(/\+Arimo.* yes +yes +yes /)));
  expect(await rowsOf('pdfimages', '-list')).toEqual([]);
});

// Halos, translucent fills and clipped squares are in these. Means over squares of 12 pixels hide the difference between two rasterisers.
test("a figure's PDF looks as its PNG does", async () => {
  const at = scratchFolder();
  const figures = figuresOf(await readResult(`${STORED}/run.json`)).filter(({ name }) =>
    /pattern|layout|map/.test(name),
  );
  for (const figure of figures) {
    const [svg, path] = [toSvg(figure, { width: 400 }), at(figure.name)];
    writeFileSync(`${path}.png`, await toPng(svg));
    writeFileSync(`${path}.pdf`, await toPdf(svg));
    await outputOf('pdftoppm', '-r', '240', '-singlefile', `${path}.pdf`, `${path}-pdf`);
    await outputOf('gdal_translate', ...'-of PNM -b 1 -b 2 -b 3'.split(' '), `${path}.png`, `${path}-png.ppm`);
  }
  const script = `
def squares(name):
    kind, width, height = open(name, 'rb').read(20).split()[:3]
    pixels = np.fromfile(name, 'u1')[-3 * int(width) * int(height):].reshape(int(height), int(width), 3)
    return pixels[:960, :984].reshape(80, 12, 82, 12, 3).mean(axis=(1, 3))
for name in ['pattern', 'layout', 'map']: print(abs(squares(name + '-pdf.ppm') - squares(name + '-png.ppm')).max() / 255)`;
  const gaps = (await madeBy(script, at)).printed.trim().split('\n').map(Number);
  expect(
    gaps.map((gap) => gap < 0.12),
    gaps.join(),
  ).toEqual([true, true, true]);
});

/** The text of the compiled document. */
async function compiled(body, mustFit = false) {
  const at = scratchFolder();
  writeFileSync(at('paper.tex'), `\\documentclass{article}\\begin{document}\\listoftables\n${body}\n\\end{document}`);
  // The second pass reads the captions back from the list of tables.
  for (let pass = 0; pass < 2; pass++) {
    const { status, stdout } = await start(
      'pdflatex',
      ['-interaction=nonstopmode', '-no-shell-escape', 'paper.tex'],
      at(),
    ).ended;
    expect(status, stdout.match(/^! .*\n.*/gm)?.join('\n')).toBe(0);
  }
  const log = readFileSync(at('paper.log'), 'latin1');
  expect(log).not.toContain('Missing character');
  if (mustFit) expect(log).not.toMatch(/Overfull .hbox/);
  return (await outputOf('pdftotext', at('paper.pdf'), '-')).normalize('NFC');
}

test('tables compile whatever their titles, and show them', async () => {
  const titles = ['α ≥ 2', 'Größe à Plzeň', 'Сеть 北京 🙂', '\\input{x} 5% $_#^~ ]', 'R² ≈ 3 µs — “q”'];
  const results = await Promise.all(['run', 'sweep'].map((name) => readResult(`${STORED}/${name}.json`)));
  const tables = titles.map((title, at) =>
    toLatex({ ...results[at % 2], scenario: { ...results[at % 2].scenario, title } }),
  );
  const text = await compiled(tables.join('\\clearpage\n'));
  for (const part of ['α ≥ 2', 'Größe à Plzeň', '[U+5317][U+4EAC]', '\\input{x} 5%', '≈ 3 µs'])
    expect(text).toContain(part);
});

test('the tables of a run, a comparison of policies and some links fit the page', async () => {
  const path = scratchFolder()('links.tex');
  await mimocell(
    'link',
    '--model',
    'rayleigh,rician',
    '--size',
    '1x1,4x2',
    '--snr',
    '0,9dB',
    '--snapshots',
    '100',
    '--out',
    path,
  );
  const results = await Promise.all(['run', 'system', 'policies'].map((name) => readResult(`${STORED}/${name}.json`)));
  const text = await compiled(
    [...results.map((result) => toLatex(result)), readFileSync(path, 'utf8')].join('\\clearpage\n'),
    true,
  );
  for (const part of ['matched-filter.mjs', 'Rician, 4 tx']) expect(text).toContain(part);
});

test('every character of the scripts and signs that LaTeX half knows compiles', async () => {
  const ranges = [
    [0, 0x530],
    [0xe3f, 0xe40],
    [0x1e00, 0x2800],
    [0x3000, 0x3010],
    [0xfb00, 0xfb07],
  ];
  const all = ranges.flatMap(([from, to]) =>
    Array.from({ length: to - from }, (_, at) => String.fromCodePoint(from + at)),
  );
  expect(await compiled(withDefinitions(all.map(latexText).join('\n')))).toContain('[U+0416]');
});
