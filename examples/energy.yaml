# What each depth of sleep saves at a light load, and what its users pay for that.
# mimocell sweep examples/energy.yaml --out energy/
title: Sleep in Rural A
preset: imt2020-rural-a
network: { sites: 7 }
nr:
  traffic: ftp3
  fileSize: 0.1 MB
  offeredLoad: 2 Mb/s
  usersPerSector: 2
  energy: { ssbPeriod: 160 ms, fullPower: 800 W }
sampling: { drops: 4 }
sweep:
  nr.energy.sleep: [none, micro, light, deep]
