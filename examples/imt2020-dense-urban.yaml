# ITU-R's Dense Urban test environment, as 3GPP evaluated it: 57 sectors, 570 users, 32 × 4 ports, 10 MHz at 4 GHz.
# mimocell run examples/imt2020-dense-urban.yaml --out dense-urban/
title: IMT-2020 Dense Urban
preset: imt2020-dense-urban
# These are the preset's own values, and the first that you may want to change.
nr:
  direction: downlink
  usersPerSector: 10
  csi: etype2
  estimation: noisy
