import numpy
import pytest
from gymnasium.utils.env_checker import check_env, data_equivalence

import mimocell

ACTIONS = ("weights", "mcs", "precoders")


def episode(env, choose, seed=None):
    observation, _ = env.reset(seed=seed)
    steps, is_over = [], False
    while not is_over:
        observation, reward, _, is_over, _ = env.step(choose(observation))
        assert observation in env.observation_space
        steps.append((observation, reward))
    return steps


@pytest.mark.parametrize("action", ACTIONS)
@pytest.mark.parametrize("nr", [{}, {"direction": "uplink", "csi": None, "traffic": "ftp3", "fileSize": "2 kB"}])
def test_gymnasium_accepts_it_and_one_seed_gives_one_episode(small, nr, action):
    small["nr"] = {key: value for key, value in (small["nr"] | nr).items() if value}
    with mimocell.gym.Env(small, action=action) as env:
        check_env(env, skip_render_check=True)

        def random_episode(seed):
            env.action_space.seed(0)
            return episode(env, lambda _: env.action_space.sample(), seed)

        first, other, again = map(random_episode, (5, 6, 5))
    assert len(first) == 30
    assert sum(reward for _, reward in first) > 0
    assert data_equivalence(first, again, exact=True)
    assert not data_equivalence(first, other)


def test_the_rewards_of_the_built_in_mcs_add_up_to_the_built_in_run(small):
    small["nr"]["duplex"] = "DDDSU"
    small["sampling"] = {"drops": 1, "seed": 9}
    with mimocell.gym.Env(small, action="mcs") as env:
        steps = episode(env, lambda observation: observation["built_in"])
    assert len(steps) == 24
    mbps = mimocell.simulate(small)["system"]["sectorMbps"]["mean"]
    assert sum(reward for _, reward in steps) == pytest.approx(mbps * 3 * 0.030)


@pytest.mark.parametrize("action", ACTIONS)
@pytest.mark.parametrize("value", [numpy.nan, numpy.inf, -1e300, 0])
def test_no_action_ends_the_run(small, action, value):
    small["bs"] |= {"antennas": 2, "subarrayRows": 2, "subarrayColumns": 2, "beams": [[-30, 5], [30, 5]]}
    with mimocell.gym.Env(small, action=action) as env:
        assert len(episode(env, lambda _: numpy.full(env.action_space.shape, value))) == 30
        with pytest.raises(mimocell.MimocellError, match="Call reset"):
            env.step(env.action_space.sample())
        env.reset()
        with pytest.raises(mimocell.InputError, match="must be"):
            env.step([1])
        assert env.step(env.action_space.sample())[1] >= 0
