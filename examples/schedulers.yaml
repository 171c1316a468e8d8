# Cell capacity against fairness, as more users share a sector.
# mimocell sweep examples/schedulers.yaml --out schedulers/
title: Schedulers
radio: { subbands: 25 }
users: { slots: 10, speed: 10 km/h }
csit: [none]
sampling: { positions: 400 }
sweep:
  users.perSector: [1, 2, 4, 8, 16]
  users.scheduler: [round-robin, max-rate, proportional-fair]
