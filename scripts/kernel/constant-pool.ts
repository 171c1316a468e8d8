// Node rebuilds a vector constant from scalars each time that it is used, even inside a loop. A load is one instruction,
// so this moves the constants to the memory below the kernel's own data. It changes no result.

const POOL_START = 64;
const CONSTANT = /\(v128\.const i32x4 ([^)]+)\)|\((f32x4|f64x2|i32x4)\.splat\s+\(\w+\.const ([^)]+)\)\s*\)/g;
const ARRAYS = { f32x4: Float32Array, f64x2: Float64Array, i32x4: Int32Array };

/** Takes and returns a module in WebAssembly's text format. The pool must end by the address `poolEnd`. */
export function poolConstants(text: string, poolEnd: number): string {
  const pool = new Map<string, number>();
  const pooled = text.replace(
    CONSTANT,
    (_, words: string | undefined, shape: keyof typeof ARRAYS = 'i32x4', value: string) => {
      const lanes = new ARRAYS[shape](new ArrayBuffer(16));
      if (words) lanes.set(words.trim().split(' ').map(Number));
      else lanes.fill(Number(value.replace('inf', 'Infinity')));
      const bytes = [...new Uint8Array(lanes.buffer)].map((byte) => `\\${byte.toString(16).padStart(2, '0')}`).join('');
      if (bytes === '\\00'.repeat(16)) return '(v128.const i32x4 0 0 0 0)';
      if (!pool.has(bytes)) pool.set(bytes, POOL_START + 16 * pool.size);
      return `(v128.load offset=${pool.get(bytes)} (i32.const 0))`;
    },
  );
  if (POOL_START + 16 * pool.size > poolEnd) throw new Error('Raise memoryBase in asconfig.json.');
  return pooled.replace(/\)\s*$/, () => `(data $pool (i32.const ${POOL_START}) "${[...pool.keys()].join('')}"))`);
}
