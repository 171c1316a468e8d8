// Translates a build of the kernel to C, in which v128 stands for a vector of that build's LANES.
import { FunctionTranslator, resultTypeOf, variablesOf, type Scope } from './c-function.js';
import { constantOf } from './c-instructions.js';
import { childrenOf, isNode, parseModule, wordsOf, type Node } from './wast.js';

/** A C name that a profiler can show: the function's own, without its folders, and a number to keep it apart. */
const cNameOf = (name: string, index: number): string =>
  `${name
    .replace(/^[^<]*\//, '')
    .replace(/\W+/g, '_')
    .replace(/^_|_$/g, '')}_${index}`;

/** A function of fewer lines is in every unit that calls it, so that the compiler may inline it. */
const LEAST_SHARED_LINES = 150;

/** The file may be compiled as several units at once: see native/kernel.h. */
const inUnit = (number: number, code: string): string => `#if IS_IN_UNIT(${number})\n${code}\n#endif`;

function globalOf(global: Node, code: string): { type: string; declaration: string } {
  const [, , declared, start] = global as [string, string, string | Node, Node];
  const type = isNode(declared) ? wordsOf(declared)[0] : declared;
  const definition = `${type} ${code} = ${constantOf(start[0], wordsOf(start)).code};`;
  if (!isNode(declared)) return { type, declaration: `static const ${definition}` };
  return { type, declaration: `SHARED _Thread_local ${type} ${code};\n${inUnit(0, `_Thread_local ${definition}`)}` };
}

/** The add-on passes an export a fixed number of 32-bit integers: see native/kernel.h. */
function exportOf(func: Node, code: string): string {
  const declared = variablesOf(func, 'param');
  if (declared.some(([, { type }]) => type !== 'i32'))
    throw new Error(`The native kernel cannot export ${code}, which takes an argument that is not an i32.`);
  const parameters = declared.map((_, index) => `, arguments[${index}]`);
  const call = `${resultTypeOf(func) === 'i32' ? '(int32_t)' : ''}${code}(memory${parameters.join('')})`;
  return [
    `_Static_assert(${declared.length} <= MAX_ARGUMENTS, "${code} has too many arguments");`,
    `static double export_${code}(char *memory, const uint32_t *arguments) { return ${call}; }`,
  ].join('\n');
}

export function translateToC(text: string): string {
  const module = parseModule(text);
  if (childrenOf(module, 'data').length + childrenOf(module, 'start').length > 0)
    throw new Error('The native kernel cannot have static data or code that runs at its start.');
  const lines = [
    '// The build translates this file from assembly/. Do not edit it.',
    '#include "kernel.h"',
    '#include "scalars.h"',
    '#include "vectors.h"',
  ];

  const globals: Scope = new Map();
  childrenOf(module, 'global').forEach((global, index) => {
    const { type, declaration } = globalOf(global, `global${index}`);
    globals.set(wordsOf(global)[0], { code: `global${index}`, type });
    lines.push(declaration);
  });

  const funcs = new Map(childrenOf(module, 'func').map((func) => [wordsOf(func)[0], func]));
  const functions: Scope = new Map(
    [...funcs].map(([name, func], index) => [name, { code: cNameOf(name, index), type: resultTypeOf(func) }]),
  );
  for (const imported of childrenOf(module, 'import')) {
    const [func] = childrenOf(imported, 'func');
    if (!func) continue;
    const name = JSON.parse(wordsOf(imported)[1]);
    functions.set(wordsOf(func)[0], { code: `import_${name}` });
    lines.push(`#define import_${name} kernel_${name}`);
  }
  const translated = [...funcs].map(([name, func]) => {
    const parameters = variablesOf(func, 'param').map(([, { code, type }]) => `, ${type} ${code}`);
    const signature = `${resultTypeOf(func) ?? 'void'} ${functions.get(name)!.code}(char *memory${parameters.join('')})`;
    const definition = `${signature} {\n${new FunctionTranslator(func, functions, globals).body()}\n}`;
    return { signature, definition, length: definition.split('\n').length };
  });
  for (const { signature, length } of translated)
    lines.push(`${length < LEAST_SHARED_LINES ? 'static' : 'SHARED'} ${signature};`);
  // The units take the functions in turn, from the longest down, and so get about equal work.
  for (const [rank, { definition, length }] of translated.toSorted((a, b) => b.length - a.length).entries())
    lines.push(length < LEAST_SHARED_LINES ? `static ${definition}` : inUnit(rank, definition));

  const exported = childrenOf(module, 'export').flatMap((entry) =>
    childrenOf(entry, 'func').map((func) => ({ quotedName: wordsOf(entry)[0], name: wordsOf(func)[0] })),
  );
  for (const name of new Set(exported.map(({ name }) => name)))
    lines.push(exportOf(funcs.get(name)!, functions.get(name)!.code));
  const table = exported.map(({ quotedName, name }) => `{${quotedName}, export_${functions.get(name)!.code}}`);
  lines.push(inUnit(0, `const Export kernel_exports[] = {${[...table, '{0}'].join(', ')}};`));
  return `${lines.join('\n')}\n`;
}
