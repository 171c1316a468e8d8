"""Recomputes every SINR of an export of slots from its channels and precoders, and prints what it found as JSON."""

import json
import sys

import numpy as np

path, direction = sys.argv[1:]
data = dict(np.load(path))
H, links, rest, W, owners, sinr = (
    data[name] for name in ("H", "link_sectors", "rest", "precoders", "layer_users", "sinr")
)
leads = data.get("clusters", np.arange(W.shape[1]))
layers = (owners >= 0) & (leads == np.arange(len(leads)))[:, None, None]


def downlink_arrivals(slot, user, band):
    """Each layer that reaches a user, by its cluster and its number. What a cluster's sectors send of it adds up."""
    arrivals = {}
    for link, sector in enumerate(links[user]):
        for layer in np.flatnonzero(owners[slot, sector, band] >= 0) if sector >= 0 else []:
            arrival = H[slot, user, link, band] @ W[slot, sector, band, :, layer]
            arrivals[leads[sector], layer] = arrivals.get((leads[sector], layer), 0) + arrival
    return arrivals


def uplink_arrivals(slot, receiver, band):
    """A cluster receives on all its sectors' ports."""
    for sector, layer in np.argwhere(layers[slot, :, band]):
        user = owners[slot, sector, band, layer]
        heard = np.isin(links[user], np.flatnonzero(leads == receiver))
        if heard.any():
            yield (sector, layer), (H[slot, user, heard, band] @ W[slot, sector, band, :, layer]).ravel()


errors, used = [], np.argwhere(layers)
for slot, sector, band, layer in used:
    user = owners[slot, sector, band, layer]
    assert links[user, 0] == sector
    receiver, arrivals = (user, downlink_arrivals) if direction == "downlink" else (sector, uplink_arrivals)
    others = dict(arrivals(slot, receiver, band))
    wanted = others.pop((sector, layer))
    noise = (1 + rest[slot, receiver, band]) * np.eye(len(wanted))
    covariance = noise + sum(np.outer(other, other.conj()) for other in others.values())
    expected = (wanted.conj() @ np.linalg.solve(covariance, wanted)).real
    errors.append(abs(10 * np.log10(sinr[slot, sector, band, layer] / expected)))

powers = (abs(W) ** 2).sum(axis=3)
if direction == "downlink":
    most_power = powers.sum(axis=3).max()
else:
    shares = powers * (data["subband_prbs"] / data["subband_prbs"].sum())[:, None]
    senders = np.where(layers, owners, -1)
    most_power = max(shares[slot][senders[slot] == user].sum() for slot in range(len(H)) for user in range(len(links)))

print(
    json.dumps(
        {
            "shapes": {name: array.shape for name, array in data.items()},
            "layers": len(used),
            "worstDb": max(errors),
            "highestDb": 10 * np.log10(sinr.max()),
            "mostPower": most_power,
            "mostRest": rest.max(),
            "silentSectors": int((owners < 0).all(axis=(2, 3)).sum()),
            "unusedAreZero": not (sinr[owners < 0].any() or powers[owners < 0].any()),
            "shannonBits": (np.log2(1 + sinr).sum(axis=3)).mean(),
        }
    )
)
