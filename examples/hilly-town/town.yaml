# An invented town in a valley, with a ridge that hides a village to its north-east. No file here is of a real place.
title: Hilly town (invented)
environment: 38.901-uma
radio: { carrier: 1850 MHz, bandwidth: 20 MHz, noiseFigure: 7 dB }
bs: { pattern: EX-65.msi }
network:
  sites: sites.csv
  area: [[44.98, -30.035], [44.98, -29.965], [45.023, -29.965], [45.023, -30.035]]
terrain: { elevation: heights.tif, clutter: land-cover.tif }
