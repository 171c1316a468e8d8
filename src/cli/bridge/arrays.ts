// Arrays in a frame. Its head says where each one is in its body. python/src/mimocell/_arrays.py is the other side.
import type { Tensor } from '../../studies/nr/policy/contract.js';

/** By NumPy's names. */
const TYPES = { float64: Float64Array, complex128: Float64Array, complex64: Float32Array };

export interface PlacedArray {
  type: keyof typeof TYPES;
  shape: readonly number[];
  /** Its first byte. */
  at: number;
}

/** Collects the arrays of one body. Each takes a multiple of 8 bytes. */
export class Packer {
  private readonly parts: { at: number; type: PlacedArray['type']; data: ArrayLike<number> }[] = [];
  private bytes = 0;

  /** @param pieces Its values in row-major order, with real and imaginary parts interleaved. */
  add(type: PlacedArray['type'], shape: readonly number[], pieces: Iterable<ArrayLike<number>>): PlacedArray {
    const placed = { type, shape, at: this.bytes };
    for (const data of pieces) {
      this.parts.push({ at: this.bytes, type, data });
      this.bytes += data.length * TYPES[type].BYTES_PER_ELEMENT;
    }
    return placed;
  }

  body(): Uint8Array {
    const body = new Uint8Array(this.bytes);
    for (const { at, type, data } of this.parts) new TYPES[type](body.buffer, at, data.length).set(data);
    return body;
  }
}

/** Of a complex array. */
export function tensorIn(body: Uint8Array, { type, shape, at }: PlacedArray): Tensor<ArrayLike<number>> {
  const length = shape.reduce((product, own) => product * own, 2);
  return { shape, data: new TYPES[type](body.buffer as ArrayBuffer, at, length) };
}
