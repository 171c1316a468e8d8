import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { namedTypes } from '../../scripts/kernel/accessors.js';
import { missingCases } from '../../scripts/kernel/dispatch.js';
import { block, choice, int, list, optional, real } from '../../src/kernel/bridge/declare.js';
import { BlockWriter } from '../../src/kernel/bridge/writer.js';

const FOLDER = new URL('../../assembly/', import.meta.url);
const SOURCES = Object.fromEntries(
  readdirSync(FOLDER, { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => [file, readFileSync(new URL(file, FOLDER), 'utf8')]),
);

test.each(['Receiver', 'Scheduler', 'Mode', 'Family', 'Fading', 'Shape'])(
  'a %s that is named without its implementation stops the build',
  (name) => {
    const declared = namedTypes().get(name);
    expect(missingCases([declared], SOURCES)).toEqual([]);
    const faults = missingCases([{ name, members: [...declared.members, 'brand-new'] }], SOURCES);
    expect(faults[0]).toMatch(`has no case ${name}.BrandNew`);
  },
);

test('the kernel exports no variable', () => {
  // The terrain is a module of its own, with an instance and a memory for each relief. It shares no state, and is not translated to C.
  const files = Object.keys(SOURCES).filter((file) => !file.startsWith('terrain/'));
  expect(files.filter((file) => /export (let|var)\b/.test(SOURCES[file]))).toEqual([]);
  const binary = new WebAssembly.Module(readFileSync(new URL('../../wasm/simd.wasm', import.meta.url)));
  expect(WebAssembly.Module.exports(binary).filter(({ kind }) => kind === 'global')).toEqual([]);
});

const Inner = block('Inner', { gain: real });
const Outer = block('Outer', {
  count: int,
  kind: choice('Kind', ['a', 'b']),
  inner: optional(Inner),
  values: list(real),
});
const FIELDS = { count: 3, kind: 'b', inner: { gain: 0.5 }, values: [1.5, 2.5] };

test('a block is laid out in fields of eight bytes, and equal blocks share an address', () => {
  const [writer, memory] = [new BlockWriter(64), new WebAssembly.Memory({ initial: 1 })];
  const address = writer.write(Outer, FIELDS);
  expect(writer.write(Outer, structuredClone(FIELDS))).toBe(address);
  expect(writer.write(Outer, { ...FIELDS, inner: undefined })).not.toBe(address);
  writer.copyTo(memory);
  const view = new DataView(memory.buffer);
  const [count, kind, inner, values] = [0, 8, 16, 24].map((offset) => view.getInt32(address + offset, true));
  expect([
    count,
    kind,
    view.getFloat64(inner, true),
    view.getInt32(values, true),
    view.getFloat64(values + 16, true),
  ]).toEqual([3, 1, 0.5, 2, 2.5]);
});

test('a field that is forgotten, NaN or unknown is an error, and never a zero', () => {
  const write = (changes) => () => new BlockWriter(64).write(Outer, { ...FIELDS, ...changes });
  expect(write({ count: undefined })).toThrow('Outer.count is undefined');
  expect(write({ inner: { gain: NaN } })).toThrow('Inner.gain is NaN');
  expect(write({ kind: 'c' })).toThrow('no Kind c');
});
