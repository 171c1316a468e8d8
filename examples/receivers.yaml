# What a linear receiver loses against the optimal one.
# mimocell sweep examples/receivers.yaml --out receivers/
title: Receivers at 4 × 4
bs: { antennas: 4 }
ms: { antennas: 4 }
csit: [none]
outage: [0.1]
sampling: { positions: 400, draws: 20 }
sweep:
  ms.spacing: [0.125, 0.25, 0.5, 1]
  link.receiver: [optimal, lmmse, zf, mrc]
