# How much traffic a rural network carries before its worst-served users fall under 5 Mb/s.
# mimocell sweep examples/offered-load.yaml --out offered-load/
title: Rural A under load
preset: imt2020-rural-a
network: { sites: 7 }
nr:
  traffic: ftp3
  fileSize: 0.1 MB
  targetRate: 5 Mb/s
sweep:
  nr.offeredLoad: [5 Mb/s, 10 Mb/s, 20 Mb/s, 30 Mb/s, 40 Mb/s, 80 Mb/s]
