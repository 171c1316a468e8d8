"""Sionna RT is not installed for these tests, so its objects are imitated, with the shapes that it documents."""

from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import mimocell

SCENE = SimpleNamespace(
    frequency=np.array([2e9]),
    transmitters={"mast": SimpleNamespace(position=np.array([[0.0], [0.0], [20.0]]))},
    receivers={"user": SimpleNamespace(position=np.array([[50.0], [0.0], [1.5]]))},
)


def paths_with(matrix: list[list[float]]) -> SimpleNamespace:
    """One path, whose delay is a quarter of a cycle over a whole number of them, and one entry of padding."""
    real = np.stack([matrix, matrix], axis=-1)[None, :, None]
    angles = {"phi_t": 0.0, "theta_t": np.pi / 2, "phi_r": np.pi, "theta_r": np.pi / 2}
    return SimpleNamespace(
        a=(real, 0 * real),
        tau=np.array([[[1.00125e-7, -1]]]),
        valid=np.array([[[True, False]]]),
        **{name: np.array([[[radians, 0]]]) for name, radians in angles.items()},
    )


def test_a_path_gains_the_phase_of_its_carrier_and_keeps_its_matrix(tmp_path: Path) -> None:
    matrix = [[1e-5, 2e-5], [0, -3e-5]]
    mimocell.save_sionna_paths(tmp_path / "scene.npz", SCENE, paths_with(matrix))
    ends = {"antennas": 2, "polarisation": "vh"}
    scenario = {
        "channel": {"file": str(tmp_path / "scene.npz")},
        "network": {"sectors": 1},
        "radio": {"noise": "-100 dBm"},
        "bs": {**ends, "power": "0 dBm"},
        "ms": ends,
    }
    taps = mimocell.channels(scenario, arrays="taps")["taps"]
    np.testing.assert_allclose(taps[0, 0], [-1e5j * np.array(matrix)], atol=1e-6)


def test_an_array_of_several_elements_is_refused(tmp_path: Path) -> None:
    with pytest.raises(mimocell.InputError, match="one V element"):
        mimocell.save_sionna_paths(tmp_path / "scene.npz", SCENE, paths_with([[1e-5] * 4]))
