// Compares today's declarations with a release's, by asking the compiler.
import { resolve } from 'node:path';
import ts from 'typescript';

interface Entry {
  released: string;
  today: string;
  /** Released names that this entry never had. */
  without?: string[];
}

const OPTIONS = { strict: true, skipLibCheck: true, module: ts.ModuleKind.NodeNext, types: [] };
const TRIAL = resolve('test/promises/trial.ts');

const parsed = new Map();
function compile(paths: string[], trial = '') {
  const host = ts.createCompilerHost(OPTIONS);
  const { getSourceFile } = host;
  host.getSourceFile = (path, version) => {
    if (path === TRIAL) return ts.createSourceFile(path, trial, version);
    return parsed.get(path) ?? parsed.set(path, getSourceFile(path, version)).get(path);
  };
  return ts.createProgram([...paths, TRIAL], OPTIONS, host);
}

/** Members of `before` that `after` lacks, at any depth. Assignability does not notice an optional one that has gone. */
function* lostMembers(checker, path, before, after, visited = new Set()) {
  const objectsOf = (type) =>
    (type.isUnion() ? type.types : [type]).filter(
      ({ flags }) => flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection),
    );
  const innerTypesOf = (type) => {
    const isLibrary = type.symbol?.declarations?.some((node) => node.getSourceFile().fileName.includes('node_modules'));
    if (isLibrary && type.objectFlags & ts.ObjectFlags.Reference)
      return checker
        .getTypeArguments(type)
        .slice(0, 1)
        .map((item) => ['[]', item]);
    if (isLibrary && !(type.objectFlags & ts.ObjectFlags.Mapped)) return [];
    return [
      ...type.getProperties().map((member) => [`.${member.name}`, checker.getTypeOfSymbol(member)]),
      ...type
        .getCallSignatures()
        .flatMap((call) => [
          ['()', call.getReturnType()],
          ...call.parameters.map((parameter, index) => [`(${index + 1})`, checker.getTypeOfSymbol(parameter)]),
        ]),
    ];
  };
  const present = after.flatMap(objectsOf).flatMap(innerTypesOf);
  for (const type of objectsOf(before).filter((own) => !visited.has(own))) {
    for (const [step, inner] of innerTypesOf(type)) {
      const matches = present.filter(([own]) => own === step).map(([, match]) => match);
      if (matches.length > 0) yield* lostMembers(checker, path + step, inner, matches, new Set([...visited, type]));
      else if (step.startsWith('.')) yield `${path}${step} has gone.`;
    }
  }
}

/** What would break a program written against the release. Each line starts with the public name. */
export function breaksOf(entries: Entry[]): string[] {
  const paths = entries.flatMap(({ released, today }) => [resolve(released), resolve(today)]);
  const program = compile(paths);
  const checker = program.getTypeChecker();
  const exportsOf = (path) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(resolve(path))));
  const typeOf = (exported) => {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    return symbol.flags & ts.SymbolFlags.Type
      ? checker.getDeclaredTypeOfSymbol(symbol)
      : checker.getTypeOfSymbol(symbol);
  };
  const [breaks, trials] = [[], []];
  for (const { released, today, without = [] } of entries) {
    const [before, after] = [released, today].map(
      (path) => `import(${JSON.stringify(resolve(path).replace('.d.ts', '.js'))})`,
    );
    for (const symbol of exportsOf(released).filter(({ name }) => !without.includes(name))) {
      const { name, flags } = symbol;
      const now = exportsOf(today).find((other) => other.name === name);
      if (now) breaks.push(...lostMembers(checker, name, typeOf(symbol), [typeOf(now)]));
      else breaks.push(`${name} has gone from ${today}.`);
      // Today's function must serve wherever the released one did, and a value of a released type must still be one.
      const [given, wanted] = flags & ts.SymbolFlags.Value ? [`typeof ${after}`, `typeof ${before}`] : [before, after];
      if (now) trials.push({ name, line: `(given: ${given}.${name}): ${wanted}.${name} => given;` });
    }
  }
  const tried = compile(paths, trials.map(({ line }) => line).join('\n'));
  for (const { file, start, messageText } of tried.getSemanticDiagnostics(tried.getSourceFile(TRIAL))) {
    const { name } = trials[file.getLineAndCharacterOfPosition(start).line];
    breaks.push(`${name}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
  }
  return breaks;
}
