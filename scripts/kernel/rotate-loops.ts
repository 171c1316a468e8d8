// V8 computes a value inside a loop, again and again, unless the place where it is used runs on every pass. In a loop that
// tests at its top, the body does not, so even a splat written before the loop ends up inside it. This moves each such
// test to the bottom, with a copy before the loop. It changes no result.
import { childrenOf, isNode, type Node } from './wast.js';

const mentions = (node: string | Node, label: string): boolean =>
  isNode(node) ? node.some((part) => mentions(part, label)) : node === label;

/** `(loop $l (if test (then … (br $l))))` becomes `(if test (then (loop $l … (br_if $l test))))`. */
export function rotateLoops(node: Node): Node {
  const rotated = node.map((part) => (isNode(part) ? rotateLoops(part) : part)) as Node;
  const [head, label, only] = rotated;
  if (
    head !== 'loop' ||
    isNode(label) ||
    rotated.length !== 3 ||
    !isNode(only) ||
    only[0] !== 'if' ||
    only.length !== 3
  )
    return rotated;
  const [test, then] = childrenOf(only);
  const [body, last] = [childrenOf(then).slice(0, -1), childrenOf(then).at(-1)];
  if (last?.join() !== `br,${label}` || [test, ...body].some((part) => mentions(part, label))) return rotated;
  return ['if', test, ['then', ['loop', label, ...body, ['br_if', label, test]]]];
}
