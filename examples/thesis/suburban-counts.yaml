# Figures 5.17, C.1 and C.2.
title: Antenna counts, suburban
environment: suburban-macro
csit: [none, full]
radio: { subbands: 16 }
sampling: { positions: 320, draws: 180 }
sweep:
  bs.antennas: [1, 2, 3, 4]
  ms.antennas: [1, 2, 3, 4]
