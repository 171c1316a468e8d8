# A small network to try a policy on: 21 sectors of 16 ports, and 105 users.
title: Seven urban sites
environment: 38.901-uma
radio: { carrier: 3.5 GHz, bandwidth: 10 MHz, subbands: 4 }
network: { sites: 7, siteDistance: 300 m }
bs: { antennas: 16, polarisation: cross }
ms: { antennas: 2, polarisation: vh }
nr: { usersPerSector: 5, csi: ideal, precoder: zf, maxLayers: 8 }
sampling: { drops: 3 }
