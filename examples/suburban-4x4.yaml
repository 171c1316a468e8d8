title: Four by four in the suburbs
environment: suburban-macro
network:
  siteDistance: 1.5 km
bs:
  antennas: 4
  power: 20 W
ms:
  antennas: 4
  spacing: λ/4
csit: [none, full]
sampling:
  positions: 200
