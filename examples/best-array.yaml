# The cheapest arrays that give a cell 60 Mb/s, where a port costs three times as much at the mast.
# mimocell optimize examples/best-array.yaml --out best-array/
title: The cheapest 60 Mb/s
csit: full
radio: { subbands: 32 }
optimize:
  bsWidth: 1 m
  msWidth: 12 cm
  bsCost: 3
  msCost: 1
  target: 60 Mb/s
sweep:
  bs.antennas: 1..4
