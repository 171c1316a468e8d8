import numpy
import pytest

import mimocell

STEPS = ("report", "weigh", "decide", "adapt")


def same(given):
    return given.built_in()


@pytest.mark.parametrize("batch", [False, True])
@pytest.mark.parametrize("nr", [{"csi": "etype2", "duplex": "DDSU"}, {"direction": "uplink", "csi": None}])
def test_steps_that_return_built_in_give_the_built_in_bits(small, nr, batch):
    small["nr"] = {key: value for key, value in (small["nr"] | nr).items() if value}
    result = mimocell.simulate(small, policy=mimocell.Policy(**dict.fromkeys(STEPS, same), batch=batch))
    assert result["system"] == mimocell.simulate(small)["system"]
    assert result["policyGain"]["averageEfficiency"] == {"mean": 0, "halfWidth": 0}


def test_a_batched_report_of_the_exact_modes_is_called_once_a_slot_and_gives_what_ideal_reports_do(small):
    slots = []

    def report(batch):
        slots.append((batch.drop, batch.slot))
        assert batch.channel.shape == batch.modes.shape == (len(batch.users), 7, 2, 4)
        return batch.modes, 50

    ideal = mimocell.simulate(small)
    small["nr"]["csi"] = "type1"
    own = mimocell.simulate(small, policy=mimocell.Policy(report=report, batch=True), baseline=False)
    assert slots == [(drop, slot) for drop in range(2) for slot in range(40)]
    assert own["system"]["reports"]["bits"]["mean"] == 50
    assert mimocell.compare(own, ideal)["system.averageEfficiency"]["difference"] == {"mean": 0, "halfWidth": 0}
    assert own.to_frame("users").equals(ideal.to_frame("users"))


def test_a_user_and_its_row_of_a_batch_agree(small):
    seen = []

    def adapt(blocks):
        users, user = blocks.users, blocks.users[0]
        assert user.acks == [ack > 0 for ack in users.acks[0] if ack]
        assert user.ack_slots == [slot for slot in users.ack_slots[0] if slot >= 0]
        assert user.links[0][:2] == (users.sector[0], users.link_rsrp_dbm[0, 0])
        assert numpy.array_equal(user.modes, users.modes[0]) and user.modes.any()
        seen.append((blocks.drop, user.id, *user.position, len(user.acks)))
        return numpy.zeros(len(users), int)

    result = mimocell.simulate(small, policy=mimocell.Policy(adapt=adapt, batch=True), baseline=False)
    assert result["usage"]["mcs"][0] == 1
    drop, user, *position, acks = seen[-1]
    row = result.to_frame("users").set_index(["drop", "user"]).loc[drop, user]
    assert position == pytest.approx([row["x_m"], row["y_m"], row["height_m"]], rel=1e-6)
    assert acks > 0


@pytest.mark.parametrize(
    "steps, cause",
    [
        ({"report": lambda own: own.modes}, 'must be a dict of "modes" and "bits"'),
        ({"report": lambda own: (own.modes * numpy.nan, 1)}, "holds NaN"),
        ({"report": lambda own: (own.modes[1:], 1), "batch": True}, "and the batch has"),
        ({"weigh": lambda sector: [1]}, "a number for each of its"),
        ({"weigh": lambda sector: {user.id: 1 for user in sector.users}}, "returned one dict.*in a list"),
        ({"weigh": lambda batch: batch.built_in() + numpy.inf, "batch": True}, 'the weight "inf"'),
        ({"adapt": lambda block: None}, "gave nothing as the MCS"),
        ({"adapt": lambda block: 99}, "from 0 to 27"),
    ],
)
def test_a_faulty_step_is_named(small, steps, cause):
    with pytest.raises(mimocell.InputError, match=f"In slot \\d+ of drop 0.*{cause}"):
        mimocell.simulate(small, policy=mimocell.Policy(**steps))


@pytest.mark.parametrize("steps", [{}, {"adapt": 3}, {"adapt": same, "batch": ["report"]}])
def test_what_is_no_policy_is_refused(steps):
    with pytest.raises(mimocell.InputError):
        mimocell.Policy(**steps)
