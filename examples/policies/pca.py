"""A CSI compressor: each layer is sent as a few principal components. It is trained on exported channels."""

import numpy as np

import mimocell

COMPONENTS, BITS = 12, 3

scenario = {
    "environment": "38.901-uma",
    "network": {"sites": 7, "siteDistance": "300 m"},
    "radio": {"carrier": "3.5 GHz", "bandwidth": "10 MHz", "subbands": 4},
    "bs": {"antennas": 16, "polarisation": "cross"},
    "ms": {"antennas": 2, "polarisation": "vh"},
    "nr": {"usersPerSector": 4, "csi": "type1", "maxRank": 1},
    "sampling": {"drops": 2},
}


def unit(rows):
    return rows / np.maximum(np.linalg.norm(rows, axis=-1, keepdims=True), 1e-30)


# The training set has another seed, so the test meets users that it has not seen.
training = scenario | {"sampling": {"seed": 1000}}
modes = mimocell.channels(training, slots=1, drops=5, arrays=["modes"])["modes"]  # drop, slot, user, band, rx, tx
basis = np.linalg.svd(unit(modes[..., 0, :]).reshape(-1, 16), full_matrices=False)[2][:COMPONENTS]


def compress(batch):
    strongest = batch.modes[:, :, :1]  # user, band, 1, tx
    parts = (strongest @ basis.conj().T).view(float)
    step = np.abs(parts).max(axis=-1, keepdims=True) / (2 ** (BITS - 1) - 1)
    rebuilt = (step * np.round(parts / step)).view(complex) @ basis
    # Each band also sends its step, which stands for its CQI and is counted as 4 bits.
    return {"modes": rebuilt, "bits": strongest.shape[1] * (2 * COMPONENTS * BITS + 4)}


result = mimocell.simulate(scenario, policy=mimocell.Policy(report=compress, batch=True))
gain = result["policyGain"]["averageEfficiency"]
reports = result["system"]["reports"]
print(f"{reports['bits']['mean']:.0f} bits, SGCS {reports['similarity']['mean']:.2f}")
print(f"Gain over Type I: {100 * gain['mean']:+.1f} ± {100 * gain['halfWidth']:.1f} %")
