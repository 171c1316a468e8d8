# Figure 5.6. A region needs many positions, and ergodic capacity needs few draws at each.
title: Spacing at the base station, by region
csit: [none, full]
outage: []
radio: { subbands: 16 }
sampling: { positions: 2560, draws: 24 }
sweep:
  bs.spacing: [0.0625, 0.125, 0.25, 0.5, 0.75, 1, 2, 4, 10]
