# Do the thesis's results hold at 100 MHz? Capacity and outage from 5 to 100 MHz, in three channel models.
#   mimocell sweep examples/bandwidth-study.yaml --out bandwidth/
#
# All three have the thesis's network, arrays and element, at 2 GHz, with the mobiles outdoors. The sector's power is
# fixed, so a wider band spreads it thinner. To keep its density instead, set radio.noise to a power: -98 dBm.
title: From 5 to 100 MHz
network: { sites: 7, wrapAround: false, siteDistance: 1000 m, minDistance: 35 m }
radio: { carrier: 2 GHz, subbands: 128 }
bs: { antennas: 2, spacing: 4, power: 40 dBm, gain: 0 dBi, beamwidth: 70, floor: 20 dB }
ms: { antennas: 2, spacing: 0.5 }
csit: [none, full]
sampling: { positions: 300, draws: 100 }
sweep:
  radio.bandwidth: [5 MHz, 10 MHz, 20 MHz, 50 MHz, 100 MHz]
  case:
    scm: { environment: urban-micro, channel: { model: scm } }
    scme: { environment: urban-micro, channel: { model: scme } }
    '38.901': { environment: 38.901-umi, ms: { indoorShare: 0 } }
