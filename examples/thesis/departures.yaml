# Table 5.2, on all 128 sub-bands.
title: Range of departure angles
csit: [none]
sampling: { positions: 640, draws: 360 }
sweep:
  channel.aodRange: [40, 10]
