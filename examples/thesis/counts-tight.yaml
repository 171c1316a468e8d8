# Figures 5.12 and 5.13.
title: Antenna counts at tight spacings
bs: { spacing: 0.5 }
ms: { spacing: 0.125 }
csit: [none, full]
radio: { subbands: 16 }
sampling: { positions: 320, draws: 180 }
sweep:
  bs.antennas: [1, 2, 3, 4]
  ms.antennas: [1, 2, 3, 4]
