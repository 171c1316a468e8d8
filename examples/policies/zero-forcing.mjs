// Zero-forcing on the layers that the built-in scheduler chooses. Rows interleave their real and imaginary parts.

/** Σ a b* */
function inner(a, b, re = 0, im = 0) {
  for (let i = 0; i < a.length; i += 2) re += a[i] * b[i] + a[i + 1] * b[i + 1];
  for (let i = 0; i < a.length; i += 2) im += a[i + 1] * b[i] - a[i] * b[i + 1];
  return [re, im];
}

/** a −= factor · b */
function subtract(a, [re, im], b) {
  for (let i = 0; i < a.length; i += 2) a[i] -= re * b[i] - im * b[i + 1];
  for (let i = 0; i < a.length; i += 2) a[i + 1] -= re * b[i + 1] + im * b[i];
}

/** For each row, one that is orthogonal to all the others: the pseudo-inverse's conjugate, by Greville's method. */
function pseudoInverse(given) {
  const [length, duals] = [given[0]?.length, []];
  const rows = given.map(() => new Float64Array(length + 2 * given.length));
  rows.forEach((row, layer) => {
    // A small entry of its own keeps the inverse finite where two users report the same beam.
    row.set(given[layer]);
    row[length + 2 * layer] = 0.01 * Math.sqrt(inner(row, row)[0]) || 1;
    const rest = row.slice();
    duals.forEach((dual, earlier) => subtract(rest, inner(row, dual), rows[earlier]));
    for (let i = 0, [power] = inner(rest, rest); i < rest.length; i++) rest[i] /= power;
    for (const dual of duals) subtract(dual, inner(dual, row), rest);
    duals.push(rest);
  });
  return duals.map((dual) => dual.subarray(0, length));
}

export default function decide({ users, schedule }) {
  const [subbands, ranks, ports] = users[0].modes.shape;
  const modes = new Map(users.map((user) => [user.id, user.modes.data]));
  const precoders = new Map(users.map(({ id }) => [id, new Float64Array(2 * subbands * ports * ranks)]));
  schedule().forEach((layers, subband) => {
    const startOf = (mode) => 2 * ports * (subband * ranks + mode);
    const rows = layers.map(({ user, mode }) => modes.get(user).subarray(startOf(mode), startOf(mode + 1)));
    pseudoInverse(rows).forEach((dual, layer) => {
      // Every layer gets an equal share of the power.
      const [{ user, mode }, length] = [layers[layer], Math.sqrt(layers.length * inner(dual, dual)[0]) || 1];
      for (let port = 0, at = startOf(0) + 2 * mode; port < ports; port++, at += 2 * ranks)
        precoders.get(user).set([dual[2 * port] / length, -dual[2 * port + 1] / length], at);
    });
  });
  return [...precoders].map(([user, data]) => ({ user, precoder: { shape: [subbands, ports, ranks], data } }));
}
