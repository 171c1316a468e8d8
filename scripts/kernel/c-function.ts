// Translates the body of one WebAssembly function to C. Each value goes into a variable of its own, in WebAssembly's
// order of evaluation, and the C compiler's optimiser removes the copies.
import { constantOf, loadOf, operationOf, storeOf, type Value } from './c-instructions.js';
import { childrenOf, wordsOf, type Node } from './wast.js';

/** A module's functions or globals, or a function's locals, by their WebAssembly names. A function may have no type. */
export type Scope = Map<string, { code: string; type?: string }>;

const DECLARATIONS = ['param', 'local', 'result', 'type'];

const instructionsOf = (node: Node): Node[] => childrenOf(node).filter(([head]) => !DECLARATIONS.includes(head));

export const resultTypeOf = (node: Node): string | undefined =>
  childrenOf(node, 'result')[0]?.[1] as string | undefined;

export const variablesOf = (node: Node, head: 'param' | 'local'): [string, Value][] =>
  childrenOf(node, head).map((variable, index) => [
    wordsOf(variable)[0],
    { code: `${head}${index}`, type: wordsOf(variable)[1] },
  ]);

export class FunctionTranslator {
  private readonly lines: string[] = [];
  private readonly labels = new Map<string, { label: string; result?: Value }>();
  private readonly locals: Scope;
  private count = 0;

  constructor(
    private readonly func: Node,
    private readonly functions: Scope,
    private readonly globals: Scope,
  ) {
    this.locals = new Map([...variablesOf(func, 'param'), ...variablesOf(func, 'local')]);
  }

  body(): string {
    for (const [, { code, type }] of variablesOf(this.func, 'local')) this.lines.push(`${type} ${code} = {0};`);
    const result = this.sequence(instructionsOf(this.func));
    if (resultTypeOf(this.func)) this.lines.push(result ? `return ${result.code};` : 'kernel_trap();');
    return this.lines.join('\n');
  }

  private hold({ code, type }: { code?: string; type?: string }): Value {
    const name = `t${this.count++}`;
    this.lines.push(`${type} ${name} = ${code ?? '{0}'};`);
    return { code: name, type: type! };
  }

  private emit(line: string): undefined {
    this.lines.push(line);
    return undefined;
  }

  private sequence(nodes: Node[], result?: Value): Value | undefined {
    const last = nodes.map((node) => this.translate(node)).at(-1);
    if (result && last) this.emit(`${result.code} = ${last.code};`);
    return last;
  }

  private structured(node: Node): Value | undefined {
    const [[head], [name], type, label] = [node, wordsOf(node), resultTypeOf(node), `label${this.count++}`];
    const [result, parts] = [type ? this.hold({ type }) : undefined, instructionsOf(node)];
    const outer = this.labels.get(name);
    this.labels.set(name, { label, result: head === 'loop' ? undefined : result });
    if (head === 'loop') this.emit(`${label}:;`);
    if (head !== 'if') this.sequence(parts, result);
    else {
      this.emit(`if (${this.translate(parts[0])!.code}) {`);
      this.sequence(childrenOf(parts[1]), result);
      this.emit('} else {');
      this.sequence(parts[2] ? childrenOf(parts[2]) : [], result);
      this.emit('}');
    }
    if (head !== 'loop' && name) this.emit(`${label}:;`);
    if (outer) this.labels.set(name, outer);
    return result;
  }

  private jump(name: string, value?: Value): string {
    const { label, result } = this.labels.get(name)!;
    return `${result && value ? `${result.code} = ${value.code}; ` : ''}goto ${label};`;
  }

  private translate(node: Node): Value | undefined {
    const [[head], words] = [node, wordsOf(node)];
    if (head === 'block' || head === 'loop' || head === 'if') return this.structured(node);
    const evaluated = instructionsOf(node).map((operand) => this.translate(operand));
    // An operand with no value has jumped away, so what follows it is never reached.
    if (evaluated.includes(undefined)) return undefined;
    const operands = evaluated as Value[];
    const [first, second, third] = operands.map(({ code }) => code);
    switch (head) {
      case 'nop':
      case 'drop':
        return undefined;
      case 'unreachable':
        return this.emit('kernel_trap();');
      case 'return':
        return this.emit(`return ${first ?? ''};`);
      case 'br':
        return this.emit(this.jump(words[0], operands[0]));
      case 'br_if':
        this.emit(`if (${second ?? first}) { ${this.jump(words[0], operands.at(-2))} }`);
        return operands.at(-2);
      case 'br_table': {
        const cases = words.map(
          (name, index) =>
            `${index < words.length - 1 ? `case ${index}` : 'default'}: ${this.jump(name, operands.at(-2))}`,
        );
        return this.emit(`switch (${second ?? first}) { ${cases.join(' ')} }`);
      }
      case 'select':
        return this.hold({ code: `${third} ? ${first} : ${second}`, type: operands[0].type });
      case 'local.get':
      case 'global.get':
        return this.hold((head === 'local.get' ? this.locals : this.globals).get(words[0])!);
      case 'local.set':
      case 'local.tee':
      case 'global.set':
        this.emit(`${(head === 'global.set' ? this.globals : this.locals).get(words[0])!.code} = ${first};`);
        return head === 'local.tee' ? operands[0] : undefined;
      case 'call': {
        const { code, type } = this.functions.get(words[0])!;
        const call = `${code}(${['memory', ...operands.map((operand) => operand.code)].join(', ')})`;
        return type ? this.hold({ code: call, type }) : this.emit(`${call};`);
      }
    }
    if (head.endsWith('.const')) return constantOf(head, words);
    const address = `memory + ${first} + ${words.find((word) => word.startsWith('offset='))?.slice('offset='.length) ?? 0}`;
    if (head.includes('.load')) return this.hold(loadOf(head, address));
    if (head.includes('.store')) return this.emit(`${storeOf(head, address, second)};`);
    return this.hold(operationOf(head, operands));
  }
}
