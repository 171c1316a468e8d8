"""Learns to tell from H alone whether a mobile has a direct ray. It needs only NumPy.

mimocell channels examples/massive-mimo.yaml --snapshots 1000 --arrays H,labels --single --out train.npz
python3 examples/line-of-sight.py train.npz
"""

import sys

import numpy as np

data = np.load(sys.argv[1])
H = data["H"]  # snapshot, sub-band, rx, tx
is_direct = data["los"] & ~data["indoors"]

# A direct ray is strong, puts much of the power at one delay, and fades little over the band.
by_subband = (abs(H) ** 2).mean(axis=(2, 3))
by_delay = (abs(np.fft.ifft(H, axis=1)) ** 2).mean(axis=(2, 3))
power = by_subband.mean(axis=1)
features = np.stack(
    [np.ones(len(H)), np.log10(power), by_delay.max(axis=1) / power, by_subband.std(axis=1) / power],
    axis=1,
)

half = len(H) // 2
weights = np.linalg.lstsq(features[:half], 2.0 * is_direct[:half] - 1, rcond=None)[0]
right = (features[half:] @ weights > 0) == is_direct[half:]
print(f"Right for {right.mean():.0%} of unseen snapshots, of which {is_direct[half:].mean():.0%} have a direct ray")
