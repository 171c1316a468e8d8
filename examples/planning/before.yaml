# An invented network as it stands, for mimocell map.
title: Today
environment: 38.901-uma
radio: { carrier: 1850 MHz, bandwidth: 20 MHz, noiseFigure: 7 dB }
ms: { indoorShare: 0 }
network:
  sites: sites.csv
  where: { band: L1800 }
  patterns: antennas
