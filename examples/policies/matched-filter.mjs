// Each sub-band goes to one user, by proportional fairness, with one layer matched to its strongest mode.

/** A user's strongest mode on a sub-band. Its squared length is the SINR at full power. */
function strongestMode({ modes: { shape, data } }, subband) {
  const [, rows, ports] = shape;
  const start = 2 * subband * rows * ports;
  return data.subarray(start, start + 2 * ports);
}

const powerOf = (row) => row.reduce((total, part) => total + part * part, 0);

export default function decide({ users }) {
  const [subbands, , ports] = users[0].channel.shape;
  const waiting = users.filter(({ queuedBits }) => queuedBits > 0);
  const precoders = new Map();
  for (let subband = 0; subband < subbands; subband++) {
    let best = { priority: 0 };
    for (const user of waiting) {
      const mode = strongestMode(user, subband);
      const priority = Math.log2(1 + powerOf(mode)) / user.meanRate;
      if (priority > best.priority) best = { priority, id: user.id, mode };
    }
    // Until a first report arrives, every mode is zero.
    if (!best.mode) continue;
    if (!precoders.has(best.id)) precoders.set(best.id, new Float64Array(2 * subbands * ports));
    const length = Math.sqrt(powerOf(best.mode));
    const conjugate = best.mode.map((part, index) => (index % 2 ? -part : part) / length);
    precoders.get(best.id).set(conjugate, 2 * subband * ports);
  }
  return [...precoders].map(([user, data]) => ({ user, precoder: { shape: [subbands, ports, 1], data } }));
}
