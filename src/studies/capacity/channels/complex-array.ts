/** Row-major, with real and imaginary parts interleaved. */
export interface ComplexArray {
  shape: readonly number[];
  data: ArrayLike<number>;
}
