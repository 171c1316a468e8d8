# A cross-polarised panel of 32 ports in TR 38.901's urban macro cells. Each port feeds four elements, tilted down.
title: 32 ports at 3.5 GHz
environment: 38.901-uma
radio: { carrier: 3.5 GHz, bandwidth: 100 MHz, subbands: 32 }
bs: { antennas: 32, polarisation: cross, rows: 2, subarrayRows: 4, electricalTilt: 9 }
ms: { antennas: 4, polarisation: vh }
csit: [none, full]
sampling: { positions: 100, draws: 20 }
