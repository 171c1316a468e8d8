# Figure 5.16.
title: Spacing at the base station, suburban
environment: suburban-macro
csit: [none, full]
radio: { subbands: 16 }
sampling: { positions: 320, draws: 180 }
sweep:
  bs.spacing: [0.0625, 0.125, 0.25, 0.5, 0.75, 1, 2, 4, 10]
