# Figure 5.15.
title: Spacing at the mobile, suburban
environment: suburban-macro
csit: [none, full]
radio: { subbands: 16 }
sampling: { positions: 320, draws: 180 }
sweep:
  ms.spacing: [0.0625, 0.125, 0.25, 0.375, 0.5, 1, 2]
