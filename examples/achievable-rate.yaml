# Shannon's bound beside what LTE's modulation and coding carry. The table's Mb/s are a cell's.
# mimocell sweep examples/achievable-rate.yaml --out achievable/
title: Achievable rate
bs: { antennas: 2 }
link: { receiver: lmmse }
csit: [codebook]
outage: [0.1]
sampling: { positions: 400, draws: 20 }
sweep:
  bs.power: 20..50dBm:10
  link.rate: [shannon, mogensen]
