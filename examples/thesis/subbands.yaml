# What the other files lose by taking 16 sub-bands for the 128 of the thesis, on the same snapshots.
title: Fewer sub-bands
csit: [none, full]
sampling: { positions: 40, draws: 360 }
sweep:
  environment: [urban-micro, suburban-macro]
  bs.antennas: [1, 4]
  ms.antennas: [1, 4]
  radio.subbands: [16, 128]
