# Twelve access points in an office, each on its own and then as one cell-free network. The gain falls as their phases drift apart.
title: A cell-free office
environment: 38.901-inh
radio: { carrier: 4 GHz, bandwidth: 5 MHz }
bs: { antennas: 4, polarisation: cross }
ms: { antennas: 2, polarisation: vh }
nr: { usersPerSector: 2, duplex: DDDSU, csi: srs, csiDelay: 1 ms }
sampling: { drops: 4 }
sweep:
  nr.cooperation.mode: [none, joint]
  nr.cooperation.phaseError: [0, 20, 40]
