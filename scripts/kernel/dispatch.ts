// AssemblyScript does not check that a `switch` is exhaustive, so the build does, for the choices of the interface.
import ts from 'typescript';
import { memberName } from './accessors.js';

interface Choice {
  name: string;
  members: readonly string[];
}

/** The labels of each `switch` in a source file, such as `Receiver.Zf`. */
function switchesIn(source: string): string[][] {
  const found: string[][] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isCaseBlock(node))
      found.push(node.clauses.filter(ts.isCaseClause).map(({ expression }) => expression.getText()));
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('kernel.ts', source, ts.ScriptTarget.Latest, true));
  return found;
}

/** A message for each choice that the kernel does not implement in full. `sources` has each file's text by its name. */
export function missingCases(choices: readonly Choice[], sources: Record<string, string>): string[] {
  const switches = Object.entries(sources).flatMap(([file, source]) =>
    switchesIn(source).map((labels) => ({ file, labels })),
  );
  return choices.flatMap(({ name, members }) => {
    const over = switches.filter(({ labels }) => labels.some((label) => label.startsWith(`${name}.`)));
    if (over.length === 0) return [`The kernel has no switch over ${name}.`];
    return over.flatMap(({ file, labels }) =>
      members
        .map((member) => `${name}.${memberName(member)}`)
        .filter((label) => !labels.includes(label))
        .map((label) => `${file}: a switch over ${name} has no case ${label}.`),
    );
  });
}
