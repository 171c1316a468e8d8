// Every public name, as lines of text: the package's exports with their members and arguments, and the command's flags.
import { Command } from 'commander';
import ts from 'typescript';
import { COMMANDS } from '../../src/cli/commands.js';
import { KERNELS } from '../../src/kernel/variants.js';

const ENTRIES = {
  mimocell: 'dist/index.node.d.ts',
  'mimocell (browser)': 'dist/index.browser.d.ts',
  'mimocell/figures': 'dist/figures/index.node.d.ts',
  'mimocell/figures (browser)': 'dist/figures/index.d.ts',
};
const DEPTH = 4;

function typeLines() {
  const program = ts.createProgram(Object.values(ENTRIES), { strict: true, module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const isOurs = (symbol) =>
    !symbol.declarations?.some((node) => node.getSourceFile().fileName.includes('node_modules'));
  const entries = Object.entries(ENTRIES).map(([entry, file]) => ({
    entry,
    exported: checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))),
  }));
  const targetOf = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const named = new Set(entries.flatMap(({ exported }) => exported.map(targetOf)));

  /** A type with a public name is listed under that name alone. */
  function* walk(path, type, depth) {
    const own = type.aliasSymbol ?? type.symbol;
    if (depth > 0 && named.has(own)) return yield `${path}: ${own.name}`;
    if (type.isUnion()) {
      for (const part of type.types) yield* walk(path, part, depth || 1);
    } else if (type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) {
      if (depth > DEPTH) return;
      for (const signature of type.getCallSignatures()) {
        for (const [index, parameter] of signature.parameters.entries()) {
          yield* walk(`${path}(${index + 1})`, checker.getTypeOfSymbol(parameter), depth + 1);
        }
        yield* walk(`${path}()`, signature.getReturnType(), depth + 1);
      }
      if (own && !isOurs(own) && checker.getTypeArguments(type).length > 0) {
        return yield* walk(`${path}<${own.name}>`, checker.getTypeArguments(type)[0], depth + 1);
      }
      for (const member of type.getProperties().filter(isOurs)) {
        yield `${path}.${member.name}`;
        yield* walk(`${path}.${member.name}`, checker.getTypeOfSymbol(member), depth + 1);
      }
    } else yield `${path}: ${checker.typeToString(type)}`;
  }

  const typeOf = (symbol) =>
    symbol.flags & ts.SymbolFlags.Type ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol);
  return [
    ...entries.flatMap(({ entry, exported }) => exported.map(({ name }) => `${entry} exports ${name}`)),
    ...[...named].flatMap((symbol) => [...walk(symbol.name, typeOf(symbol), 0)]),
  ];
}

function commandLines() {
  const program = new Command();
  for (const add of COMMANDS) add(program);
  return program.commands.flatMap((command) =>
    [
      '',
      ...command.registeredArguments.map((_, index) => ` argument ${index + 1}`),
      ...command.options.flatMap(({ long, argChoices = [] }) => [
        ` ${long}`,
        ...argChoices.map((choice) => ` ${long} ${choice}`),
      ]),
    ].map((part) => `mimocell ${command.name()}${part}`),
  );
}

export const publicSurface = () =>
  [...new Set([...typeLines(), ...commandLines(), ...KERNELS.map(({ name }) => `kernel ${name}`)])].sort();
