# Figure 5.9. The noise is that of the whole band. A few places by the site carry the mean, so it takes many positions.
title: Spacing at the base station, without interference
network: { interference: false }
csit: [none, full]
radio: { subbands: 16, noise: -78 dBm }
sampling: { positions: 2560, draws: 180 }
sweep:
  bs.spacing: [0.0625, 0.125, 0.25, 0.5, 0.75, 1, 2, 4, 10]
