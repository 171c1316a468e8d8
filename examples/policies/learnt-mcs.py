"""A learnt link adapter: it predicts each MCS's chance from the report and the ACKs, and takes the most promising."""

import warnings

import numpy as np

import mimocell

scenario = {
    "environment": "38.901-uma",
    "network": {"sites": 7, "siteDistance": "300 m"},
    "radio": {"carrier": "3.5 GHz", "bandwidth": "10 MHz", "subbands": 4},
    "bs": {"antennas": 8, "polarisation": "cross"},
    "nr": {"usersPerSector": 4},
    "sampling": {"drops": 3},
}

#: It chooses among these steps from the built-in MCS. An MCS carries roughly this many bits an element.
STEPS = np.arange(-3, 4)
EFFICIENCIES = np.linspace(0.23, 7.4, 28)


def features(blocks, mcs):
    """For each user and each MCS that is tried."""
    columns = (1, mcs - blocks.built_in()[:, None], mcs / 27, blocks.expected_sinr_db[:, None] / 30)
    return np.stack(np.broadcast_arrays(*columns, blocks.users.acks[:, -4:].mean(axis=1, keepdims=True)), axis=-1)


random, sent, outcomes = np.random.default_rng(0), {}, {}


def explore(blocks):
    mcs = np.clip(blocks.built_in() + random.choice(STEPS, len(blocks.users)), 0, 27)
    for user, row in zip(blocks.users, features(blocks, mcs[:, None]), strict=True):
        sent[user.id, blocks.slot] = row[0]
        outcomes.update({(user.id, slot): ack for slot, ack in zip(user.ack_slots, user.acks, strict=True)})
    return mcs


training = scenario | {"sampling": {"seed": 1000, "drops": 1}}
# This run is only for its blocks, so the warnings about its figures do not matter.
with warnings.catch_warnings(action="ignore"):
    mimocell.simulate(training, policy=mimocell.Policy(adapt=explore, batch=True), baseline=False)

# Logistic regression, by Newton's method.
inputs, acks = np.array([sent[block] for block in outcomes]), np.array(list(outcomes.values()))
weights = np.zeros(inputs.shape[1])
for _ in range(10):
    chances = 1 / (1 + np.exp(-inputs @ weights))
    weights += np.linalg.solve(inputs.T * chances * (1 - chances) @ inputs, inputs.T @ (acks - chances))


def learnt(blocks):
    mcs = np.clip(blocks.built_in()[:, None] + STEPS, 0, 27)
    promise = EFFICIENCIES[mcs] / (1 + np.exp(-features(blocks, mcs) @ weights))
    return mcs[np.arange(len(mcs)), promise.argmax(axis=1)]


result = mimocell.simulate(scenario, policy=mimocell.Policy(adapt=learnt, batch=True))
gain = result["policyGain"]["averageEfficiency"]
print(f"{len(acks)} blocks learnt from, BLER {100 * result['system']['bler']['mean']:.0f} %")
print(f"Gain over the outer loop: {100 * gain['mean']:+.1f} ± {100 * gain['halfWidth']:.1f} %")
