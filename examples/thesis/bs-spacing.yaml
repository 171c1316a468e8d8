# Figures 5.5, 5.7, 5.8, 5.16 and D.1.
title: Spacing at the base station
csit: [none, full]
radio: { subbands: 16 }
sampling: { positions: 320, draws: 180 }
sweep:
  channel.model: [scm, kronecker, rayleigh]
  bs.spacing: [0.0625, 0.125, 0.25, 0.5, 0.75, 1, 2, 4, 10]
