# One user a sub-band, against several by zero-forcing.
# mimocell sweep examples/multi-user.yaml --out multi-user/
title: Multi-user MIMO
bs: { spacing: 0.5 }
ms: { antennas: 1 }
radio: { subbands: 16 }
users: { perSector: 10, slots: 5 }
csit: [full]
sampling: { positions: 200 }
sweep:
  bs.antennas: [1, 2, 4, 8]
  users.multiUser: [false, true]
