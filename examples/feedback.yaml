# How much of full channel knowledge a few bits of feedback bring back.
# mimocell sweep examples/feedback.yaml --out feedback/
title: Limited feedback to four antennas
bs: { antennas: 4, spacing: 0.5 }
radio: { subbands: 32 }
link: { receiver: lmmse, rankAdaptation: true }
csit: [none, full, codebook, covariance]
outage: [0.1]
sampling: { positions: 400, draws: 20 }
sweep:
  link.groupSubbands: [1, 2, 4, 8, 16, 32]
