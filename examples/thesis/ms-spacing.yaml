# Figures 5.2, 5.4, 5.8 and 5.15.
title: Spacing at the mobile
csit: [none, full]
radio: { subbands: 16 }
sampling: { positions: 320, draws: 180 }
sweep:
  channel.model: [scm, kronecker, rayleigh]
  ms.spacing: [0.0625, 0.125, 0.25, 0.375, 0.5, 1, 2]
