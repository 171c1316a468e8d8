# How many players of cloud games a sector satisfies, under two schedulers. One site and few drops keep it to some minutes.
# mimocell sweep examples/xr-capacity.yaml --out xr/
title: Cloud gaming in Dense Urban
preset: imt2020-dense-urban
network: { sites: 1 }
nr:
  traffic: xr
  xr: { rate: 8 Mb/s, frameRate: 60, budget: 15 ms }
sampling: { drops: 4 }
sweep:
  nr.usersPerSector: [4, 6, 8, 10]
  nr.scheduler: [proportional-fair, delay-aware]
