// Writes the AssemblyScript through which the kernel reads the host's blocks, from their declarations.
import { FIELD_BYTES, type FieldType } from '../../src/kernel/bridge/declare.js';
import { INTERFACE, interfaceHash } from '../../src/kernel/bridge/interface.js';
import { DROP_INTERFACE } from '../../src/studies/nr/phy/block.js';

type Named = Extract<FieldType, { name: string }>;

/** `round-robin` becomes `RoundRobin`. */
export const memberName = (name: string): string =>
  name.replace(/(?:^|-)(.)/g, (_, letter: string) => letter.toUpperCase());

/** Every block and choice of the interface, by its name. */
export function namedTypes(): Map<string, Named> {
  const found = new Map<string, Named>();
  const visit = (type: FieldType): void => {
    if (type.kind === 'list') visit(type.entry);
    else if (type.kind === 'optional') visit(type.block);
    else if (type.kind !== 'scalar' && found.get(type.name) !== type) {
      if (found.has(type.name)) throw new Error(`Two declarations are named ${type.name}.`);
      found.set(type.name, type);
      if (type.kind === 'block') Object.values(type.fields).forEach(visit);
    }
  };
  [...INTERFACE.types, ...DROP_INTERFACE.types].forEach(visit);
  return found;
}

function assemblyTypeOf(type: FieldType): string {
  if (type.kind === 'scalar') return type.assemblyType;
  if (type.kind === 'list') return `List<${assemblyTypeOf(type.entry)}>`;
  return type.kind === 'optional' ? type.block.name : type.name;
}

function declarationOf(type: Named): string {
  if (type.kind === 'choice')
    return `export enum ${type.name} { ${[...type.members.map(memberName), 'Count'].join(', ')} }`;
  const getters = Object.entries(type.fields).map(([name, field], index) => {
    const result = assemblyTypeOf(field);
    return `  @inline get ${name}(): ${result} { return load<${result}>(changetype<i32>(this), ${index * FIELD_BYTES}); }`;
  });
  return [`@unmanaged export class ${type.name} {`, ...getters, '}'].join('\n');
}

/** @param sourceHash It stands for the hand-written sources, so that two builds can tell whether they are of the same code. */
export function accessorSource(sourceHash: number): string {
  const constants = Object.entries({
    ...INTERFACE.constants,
    ...DROP_INTERFACE.constants,
    DROP_INTERFACE_HASH: interfaceHash(DROP_INTERFACE),
    INTERFACE_HASH: interfaceHash(),
    SOURCE_HASH: sourceHash,
  });
  const parts = [
    "// The build writes this file from src/kernel/blocks. Do not edit it.\nimport { List } from '../list';",
    constants
      .map(([name, value]) => `export const ${name}: ${value === (value | 0) ? 'i32' : 'f64'} = ${value};`)
      .join('\n'),
    ...[...namedTypes().values()].map(declarationOf),
  ];
  return `${parts.join('\n\n')}\n`;
}
