# What load, frequency reuse and the interferers' own beams do to the cell and to its edge.
# mimocell sweep examples/interferers.yaml --out interferers/
title: Real interferers
bs: { antennas: 4 }
csit: [full]
outage: [0.1]
sampling: { positions: 400, draws: 20 }
sweep:
  network.load: [0, 0.25, 0.5, 0.75, 1]
  case:
    reuse 1: {}
    reuse 3: { network: { reuse: 3 } }
    beamforming: { network: { interferers: beamforming } }
