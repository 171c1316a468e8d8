# What enhanced Type II reports gain over Type I, on the same users. First write the paths:
#   python3 examples/street/make-paths.py examples/street/street.npz
title: An invented street
channel: { model: paths, file: street.npz }
radio: { bandwidth: 10 MHz }
bs: { antennas: 16, polarisation: cross, power: 33 dBm }
ms: { antennas: 2, polarisation: cross }
nr: { usersPerSector: 5 }
sampling: { drops: 7 }
sweep:
  nr.csi: [type1, etype2]
