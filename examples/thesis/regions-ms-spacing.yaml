# Figures 5.3 and 5.10. A region needs many positions, and ergodic capacity needs few draws at each.
title: Spacing at the mobile, by region
csit: [none, full, lisit, visit]
outage: []
radio: { subbands: 16 }
sampling: { positions: 2560, draws: 24 }
sweep:
  ms.spacing: [0.0625, 0.5]
