# Figures 5.11 and 5.13.
title: Antenna counts at wide spacings
bs: { spacing: 4 }
ms: { spacing: 0.5 }
csit: [none, full]
radio: { subbands: 16 }
sampling: { positions: 320, draws: 180 }
sweep:
  bs.antennas: [1, 2, 3, 4]
  ms.antennas: [1, 2, 3, 4]
