// Reads WebAssembly's text format, in the folded form that Binaryen prints.

export type Node = [head: string, ...parts: (string | Node)[]];

export const isNode = (part: string | Node): part is Node => typeof part !== 'string';

export const childrenOf = (node: Node, head?: string): Node[] =>
  node.slice(1).filter((part): part is Node => isNode(part) && (head === undefined || part[0] === head));

/** The words that follow a node's head, such as names, types and offsets. */
export const wordsOf = (node: Node): string[] => node.slice(1).filter((part): part is string => !isNode(part));

export function parseModule(text: string): Node {
  const open: (string | Node)[][] = [[]];
  for (const [token] of text.matchAll(/;;.*|\$?"(?:[^"\\]|\\.)*"|[()]|[^\s()]+/g)) {
    if (token.startsWith(';;')) continue;
    if (token === '(') open.push([]);
    else {
      const finished = token === ')' ? (open.pop() as Node) : token;
      open[open.length - 1].push(finished);
    }
  }
  return open[0][0] as Node;
}

export const printNode = (node: string | Node): string => (isNode(node) ? `(${node.map(printNode).join(' ')})` : node);
