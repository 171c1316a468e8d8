// Changes a scenario's text, and leaves the user's comments and layout as they are.
import { isMap, isNode, isScalar, parseDocument, stringify, type Document, type Pair, type YAMLMap } from 'yaml';
import { SECTIONS } from './keys.js';
import { parseScenario } from './text.js';
import { isTree, type Tree } from './tree.js';

const STYLE = { lineWidth: 0 };

/** Without the sections and the table of changes that hold nothing. An empty `nr` asks for a system-level run, so it stays. */
function pruned(tree: object): Tree {
  const mayGo = (name: string): boolean => name !== 'nr' && [...SECTIONS, 'changes', 'cooperation'].includes(name);
  const entries = Object.entries(tree).map(([name, own]) => [name, isTree(own) && mayGo(name) ? pruned(own) : own]);
  const isEmpty = (name: string, own: unknown): boolean => mayGo(name) && isTree(own) && Object.keys(own).length === 0;
  return Object.fromEntries(entries.filter(([name, own]) => own !== undefined && !isEmpty(name, own)));
}

const sortedJson = (value: unknown): string =>
  JSON.stringify(value, (_, own) =>
    isTree(own) ? Object.fromEntries(Object.entries(own).sort(([a], [b]) => (a < b ? -1 : 1))) : own,
  );

/** Whatever the order of their keys. */
export const isSameScenario = (one: object, other: object): boolean =>
  sortedJson(pruned(one)) === sortedJson(pruned(other));

function commentsIn({ key, value }: Pair): string[] {
  const own = [key, value].flatMap((node) => (isNode(node) ? [node.commentBefore, node.comment] : []));
  return [...own.filter((comment) => comment != null), ...(isMap(value) ? value.items.flatMap(commentsIn) : [])];
}

/** The comments of a key that goes are moved to the top. */
function bringUpToDate(document: Document, map: YAMLMap, tree: Tree): void {
  const nameOf = ({ key }: Pair): string => String(isScalar(key) ? key.value : key);
  const orphans = map.items.filter((pair) => !Object.hasOwn(tree, nameOf(pair))).flatMap(commentsIn);
  if (orphans.length > 0) document.commentBefore = [document.commentBefore ?? [], orphans].flat().join('\n');
  map.items = map.items.filter((pair) => Object.hasOwn(tree, nameOf(pair)));
  for (const [name, value] of Object.entries(tree)) {
    const pair = map.items.find((own) => nameOf(own) === name);
    const old = isNode(pair?.value) ? pair.value : undefined;
    if (isMap(old) && isTree(value)) bringUpToDate(document, old, value);
    else if (!old || sortedJson(old.toJS(document)) !== sortedJson(value)) {
      const node = document.createNode(value, { flow: Array.isArray(value) });
      if (pair) pair.value = Object.assign(node, { comment: old?.comment, commentBefore: old?.commentBefore });
      else map.items.push(document.createPair(name, node));
    }
  }
}

export function toText(scenario: object): string {
  const tree = pruned(scenario);
  return Object.keys(tree).length > 0 ? stringify(tree, STYLE) : '';
}

/** The text of `scenario`, made from `text` by the least change. */
export function rewritten(text: string, scenario: object): string {
  try {
    const document: Document = parseDocument(text);
    if (!isMap(document.contents)) return `${text.trim() && `${text.trimEnd()}\n`}${toText(scenario)}`;
    bringUpToDate(document, document.contents, pruned(scenario));
    const changed = document.toString(STYLE).replace(/^\{\}\n$/, '');
    if (isSameScenario(parseScenario(changed).scenario, scenario)) return changed;
  } catch {
    // A text that leans on anchors or on a chat's fences may not bear the change. It is then written anew.
  }
  return toText(scenario);
}
