# The same network with one sector tilted down and one site added, for mimocell map --against before.yaml.
title: With Bridge
environment: 38.901-uma
radio: { carrier: 1850 MHz, bandwidth: 20 MHz, noiseFigure: 7 dB }
ms: { indoorShare: 0 }
network:
  sites: sites.csv
  where: { band: L1800 }
  patterns: antennas
  changes:
    Hill/200: { electricalTilt: 8 }
    Bridge:
      latitude: 45.4952
      longitude: -73.5868
      azimuth: [50, 170, 290]
      height: 25 m
      tilt: 0
      electricalTilt: 6
      antenna: EX-65
      power: 43 dBm
