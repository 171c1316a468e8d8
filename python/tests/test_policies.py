import numpy
import pytest

import mimocell

# It serves the user with the least mean rate, on the first port's own phase. Both languages round that alike.
TWIN = """
export default function decide({ users }) {
  const { id, channel, queuedBits } = users.reduce((least, user) => (user.meanRate < least.meanRate ? user : least));
  const [subbands, rows, ports] = channel.shape;
  const data = Array.from({ length: 2 * subbands * ports }, (_, at) => {
    const part = channel.data[2 * rows * ports * Math.floor(at / (2 * ports)) + (at % (2 * ports))];
    return (at % 2 ? -1 : 1) * Math.sign(part) * 0.25;
  });
  return queuedBits > 0 ? [{ user: id, precoder: { shape: [subbands, ports, 1], data } }] : [];
}
"""


def least_served(sector):
    user = min(sector.users, key=lambda user: user.mean_rate)
    row = user.channel[:, 0, :, None]
    return {user.id: 0.25 * (numpy.sign(row.real) - 1j * numpy.sign(row.imag))} if user.queued_bits > 0 else {}


def zero_forcing(sector):
    modes = {user.id: user.modes for user in sector.users}
    subbands, ranks, ports = sector.users[0].modes.shape
    precoders = {user: numpy.zeros((subbands, ports, ranks), complex) for user in modes}
    for subband, layers in enumerate(sector.schedule()):
        if layers:
            columns = numpy.linalg.pinv([modes[user][subband, mode] for user, mode in layers]).T
            for (user, mode), column in zip(layers, columns, strict=True):
                precoders[user][subband, :, mode] = column / numpy.linalg.norm(column) / len(layers) ** 0.5
    return precoders


@pytest.mark.parametrize(
    "nr", [{}, {"csi": "type1"}, {"csi": "srs", "duplex": "DDSU"}, {"traffic": "ftp3", "fileSize": "2 kB"}]
)
def test_a_python_policy_and_its_javascript_twin_give_the_same_bits(small, nr, tmp_path):
    (tmp_path / "twin.mjs").write_text(TWIN)
    small["nr"] |= nr
    twin, own = mimocell.sweep(small, policy=[tmp_path / "twin.mjs", least_served])["points"]
    assert twin["system"]["sectorMbps"]["mean"] > 0
    assert own["system"] == twin["system"]
    assert own["at"] == {"policy": "least_served"}


def test_zero_forcing_in_numpy_matches_the_built_in_one_on_the_same_users(small):
    # A policy's precoder holds over a sub-band, so the built-in one must too.
    small["nr"] |= {"precoder": "zf", "rate": "shannon", "estimation": "ideal", "precoderPrbs": 25}
    gain = mimocell.sweep(small, policy=["built-in", zero_forcing])["points"][1]["policyGain"]["averageEfficiency"]
    assert abs(gain["mean"]) <= gain["halfWidth"] < 0.02


def test_stepping_gives_the_policys_result_and_the_rewards_add_up_to_it(small):
    small["network"]["sites"] = 7
    small["sampling"]["drops"] = 1
    bits = 0
    with mimocell.Stepper(small, threads=2) as run:
        while run.slot:
            slot = run.step({user: own for sector in run.slot.sectors for user, own in least_served(sector).items()})
            bits += slot.delivered_bits.sum() if slot and slot.slot > 10 else 0
    assert run.result["system"] == mimocell.simulate(small, policy=least_served, threads=1)["system"]
    # The last slot's bits come after the last step, so they are those of a run that is one slot shorter.
    small["nr"]["slots"] = 29
    mbps = mimocell.simulate(small, policy=least_served)["system"]["sectorMbps"]["mean"]
    assert bits == pytest.approx(mbps * 1e6 * 21 * 0.029)


def test_a_policy_that_sends_nothing_gives_0(small):
    assert mimocell.simulate(small, policy=lambda sector: {})["system"]["averageEfficiency"]["mean"] == 0


@pytest.mark.parametrize(
    "send, cause",
    [
        (lambda user: {user: numpy.ones((7, 4, 1))}, "sent a power of 4"),
        (lambda user: {user: numpy.zeros((7, 4))}, r"shape \[7, 4\]"),
        (lambda user: [{"user": numpy.int64(user), "precoder": numpy.full((7, 4, 1), numpy.nan)}], "holds NaN"),
        (lambda user: [{"user": user, "precoder": numpy.zeros((7, 4, 1)), "power": 1}], "unknown field 'power'"),
        (lambda user: None, "use {}"),
        (lambda user: [numpy.zeros((7, 4, 1))], "must be a dict"),
        (lambda user: 1 / 0, "ZeroDivisionError"),
    ],
)
def test_a_fault_names_the_slot_the_sector_and_the_cause(small, send, cause):
    def policy(sector):
        return send(sector.users[0].id) if (sector.slot, sector.sector) == (3, 1) else {}

    with pytest.raises(mimocell.InputError, match=f"In slot 3 of drop 0, at sector 1, the policy policy .*{cause}"):
        mimocell.simulate(small, policy=policy)


def test_a_python_policy_takes_no_checkpoint_and_no_queue(small, tmp_path):
    with pytest.raises(mimocell.InputError, match="A checkpoint cannot hold"):
        mimocell.simulate(small, policy=least_served, checkpoint=tmp_path / "saved")
    with pytest.raises(mimocell.InputError, match="A queue takes no policy"):
        mimocell.simulate(small, policy=least_served, queue="redis://localhost:1")
