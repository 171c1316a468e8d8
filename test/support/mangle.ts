import fc from 'fast-check';

/** Copies of a file with a few bytes changed, added or cut out. `pieces` are what may be added. */
export function mangled(bytes: Uint8Array, pieces: string[] = [], reach = bytes.length) {
  const byte = fc.uint8Array({ minLength: 1, maxLength: 1 });
  const piece = fc.constantFrom('', ...pieces).map((text) => new TextEncoder().encode(text));
  const edit = fc.oneof(
    fc.tuple(fc.nat(reach), fc.constant(1), byte),
    fc.tuple(fc.nat(reach), fc.oneof(fc.nat(4), fc.nat(bytes.length)), piece),
  );
  return fc
    .array(fc.noBias(edit), { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits.reduce(
        (file, [at, cut, added]) => Buffer.concat([file.subarray(0, at), added, file.subarray(at + cut)]),
        bytes,
      ),
    );
}
