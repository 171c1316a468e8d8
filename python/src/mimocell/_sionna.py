"""From the paths of Sionna RT to a file that `channel.file` can name."""

from __future__ import annotations

import os
from typing import Any

import numpy

from ._errors import InputError


def save_sionna_paths(file: str | os.PathLike[str], scene: Any, paths: Any) -> None:
    """Writes what Sionna RT's `PathSolver` found in a scene to an .npz file.

    Trace with `synthetic_array=True`, from devices that are not turned, and with one `iso` element at each end. With
    the polarisation `VH` at both, each path keeps its matrix. With `V` it has one gain.
    """
    real, imaginary = (numpy.asarray(part) for part in paths.a)  # rx, its antenna, tx, its antenna, path
    delay = numpy.asarray(paths.tau, dtype=float)
    if delay.ndim != 3 or (real.shape[1], real.shape[3]) not in ((1, 1), (2, 2)):
        raise InputError("Trace with synthetic_array=True, and with one V element or one VH element at both ends.")
    frequency = float(numpy.ravel(scene.frequency)[0])
    carrier = numpy.where(numpy.asarray(paths.valid), numpy.exp(-2j * numpy.pi * frequency * delay), 0)
    gain = (real + 1j * imaginary).transpose(0, 2, 4, 1, 3) * carrier[..., None, None]
    numpy.savez(
        file,
        gain=gain[..., 0, 0] if real.shape[1] == 1 else gain,
        delay=delay,
        aod=numpy.degrees(numpy.asarray(paths.phi_t)),
        zod=numpy.degrees(numpy.asarray(paths.theta_t)),
        aoa=numpy.degrees(numpy.asarray(paths.phi_r)),
        zoa=numpy.degrees(numpy.asarray(paths.theta_r)),
        positions=[numpy.ravel(device.position) for device in scene.receivers.values()],
        site_positions=[numpy.ravel(device.position) for device in scene.transmitters.values()],
        frequency=frequency,
    )
