"""Recomputes the capacity of exported channels with NumPy alone.

mimocell channels --snapshots 100 --out channels.npz
python3 capacity.py channels.npz
"""

import sys

import numpy as np


def adjoint(matrices):
    return matrices.conj().swapaxes(-1, -2)


def waterfill(gains):
    """One level for all sub-bands and modes, with a mean power of 1 a sub-band."""
    floors = 1 / np.maximum(gains, 1e-200)
    rising = np.sort(floors, axis=None)
    level = np.min((len(gains) + np.cumsum(rising)) / np.arange(1, rising.size + 1))
    return np.maximum(level - floors, 0)


def capacities(taps, delays, frequencies, serving):
    """One snapshot's capacity in b/s/Hz, by what the transmitter knows."""
    _, _, rx, tx = taps.shape
    phasors = np.exp(-2j * np.pi * delays[:, :, None] * frequencies)
    channels = np.einsum("knrt,kns->ksrt", taps, phasors)
    h, others = channels[serving], np.delete(channels, serving, axis=0)
    r = np.eye(rx) + (others @ adjoint(others)).sum(axis=0) / tx
    whitened = np.linalg.solve(np.linalg.cholesky(r), h)

    def rate(precoder):
        return np.log2(1 + np.linalg.svd(whitened @ precoder, compute_uv=False) ** 2).sum(axis=1).mean()

    def precoder(known):
        _, amplitudes, directions = np.linalg.svd(known, full_matrices=False)
        return adjoint(directions) * np.sqrt(waterfill(amplitudes**2))[:, None, :]

    interference = np.trace(r, axis1=1, axis2=2).real[:, None, None] / rx
    return {
        "none": rate(np.eye(tx) / np.sqrt(tx)),
        "full": rate(precoder(whitened)),
        "lisit": rate(precoder(h / np.sqrt(interference))),
        "visit": rate(precoder(h / np.sqrt(interference.mean()))),
    }


if __name__ == "__main__":
    data = dict(np.load(sys.argv[1]))
    snapshots = zip(data["taps"], data["delays"], data["serving"], strict=True)
    ours = [capacities(taps, delays, data["frequencies"], serving) for taps, delays, serving in snapshots]
    for mode in ours[0]:
        if f"capacity_{mode}" in data:
            rates = np.array([each[mode] for each in ours])
            gap = np.abs(rates - data[f"capacity_{mode}"]).max()
            print(f"{mode:5}  mean {rates.mean():.4f} b/s/Hz  largest difference from mimocell {gap:.1e}")
