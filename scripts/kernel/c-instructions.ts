// The C expression of each WebAssembly instruction that computes a value. native/*.h has the names that they use.

export interface Value {
  /** A C expression without side effects, or a call. */
  code: string;
  type: string;
}

const SIGNED: Record<string, string> = { i32: 'int32_t', i64: 'int64_t' };
const ARITHMETIC: Record<string, string> = {
  add: '+',
  sub: '-',
  mul: '*',
  div: '/',
  rem: '%',
  and: '&',
  or: '|',
  xor: '^',
};
const COMPARISONS: Record<string, string> = { eq: '==', ne: '!=', lt: '<', gt: '>', le: '<=', ge: '>=' };
const FUNCTIONS: Record<string, string> = { sqrt: 'sqrt', abs: 'fabs', floor: 'floor', nearest: 'rint' };

export function constantOf(instruction: string, words: string[]): Value {
  const [type] = instruction.split('.');
  if (type === 'v128') {
    // A constant can stand for a wider vector only if its lanes are alike.
    if (new Set(words.slice(1)).size > 1) throw new Error(`The constant ${words.join(' ')} depends on the width.`);
    return { code: `i32x4_splat(${words[1]}u)`, type };
  }
  if (type in SIGNED) return { code: `(${type})${BigInt.asUintN(64, BigInt(words[0]))}ull`, type };
  const text = words[0].replace(/nan.*/, 'NAN').replace('inf', 'INFINITY');
  return { code: `(${type})(${/[.eN]/.test(text) ? text : `${text}.0`})`, type };
}

/** The C type that a load or a store moves, such as `int8_t` for `i32.load8_s`. */
function storedType(type: string, operation: string): string {
  const [, bits, sign] = /^(?:load|store)(\d+)?(?:_([su]))?$/.exec(operation) ?? [];
  return bits ? `${sign === 's' ? '' : 'u'}int${bits}_t` : type;
}

export function loadOf(instruction: string, address: string): Value {
  const [type, operation] = instruction.split('.');
  if (instruction === 'v128.load32_splat') return { code: `i32x4_splat(MEMORY(i32, ${address}))`, type };
  if (type === 'v128' && operation !== 'load') throw new Error(`${instruction} depends on the width of a vector.`);
  return {
    code: type === 'v128' ? `v128_load(${address})` : `MEMORY(${storedType(type, operation)}, ${address})`,
    type,
  };
}

export function storeOf(instruction: string, address: string, value: string): string {
  const [type, operation] = instruction.split('.');
  if (type === 'v128' && operation !== 'store') throw new Error(`${instruction} depends on the width of a vector.`);
  return type === 'v128'
    ? `v128_store(${address}, ${value})`
    : `MEMORY(${storedType(type, operation)}, ${address}) = ${value}`;
}

/** Any other instruction. One that native/vectors.h lacks fails when the C is compiled. */
export function operationOf(instruction: string, operands: Value[]): Value {
  const [type, operation] = instruction.split('.');
  if (/^v128$|x/.test(type)) {
    if (/lane|shuffle|swizzle/.test(operation)) throw new Error(`${instruction} depends on the width of a vector.`);
    return {
      code: `${type}_${operation}(${operands.map(({ code }) => code).join(', ')})`,
      type: operation === 'bitmask' ? 'i32' : 'v128',
    };
  }
  const [name] = operation.split('_');
  const isSigned = operation.endsWith('_s');
  const [a, b] = operands.map((value) =>
    isSigned && value.type in SIGNED ? `(${SIGNED[value.type]})${value.code}` : value.code,
  );
  if (name === 'eqz') return { code: `!${a}`, type: 'i32' };
  if (name in COMPARISONS) return { code: `${a} ${COMPARISONS[name]} ${b}`, type: 'i32' };
  if (name in ARITHMETIC) return { code: `${a} ${ARITHMETIC[name]} ${b}`, type };
  if (name in FUNCTIONS) return { code: `__builtin_${FUNCTIONS[name]}${type === 'f32' ? 'f' : ''}(${a})`, type };
  if (name === 'shl' || name === 'shr')
    return { code: `${a} ${name === 'shl' ? '<<' : '>>'} (${b} & ${Number(type.slice(1)) - 1})`, type };
  if (name === 'neg') return { code: `-${a}`, type };
  if (name === 'popcnt') return { code: `__builtin_popcountll(${a})`, type };
  if (name === 'reinterpret') return { code: `REINTERPRET(${operands[0].type}, ${type}, ${a})`, type };
  if (name === 'trunc' && type in SIGNED) return { code: `(${isSigned ? SIGNED[type] : type})${a}`, type };
  if (['wrap', 'extend', 'convert', 'promote', 'demote'].includes(name)) return { code: `(${type})${a}`, type };
  throw new Error(`The translation to C does not know ${instruction}.`);
}
