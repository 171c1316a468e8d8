/** With no spacing every channel has rank 1, and at this power its other eigenvalues are pure rounding. */
export const SINGULAR = {
  bs: { antennas: 4, spacing: 0, power: '100 dBm' },
  ms: { antennas: 4, spacing: 0 },
  radio: { noise: '-250 dBm/Hz', subbands: 4 },
  sampling: { positions: 10, draws: 10 },
};
