"""Writes street.npz: the paths of an invented street, 400 m long between two flat walls. It needs only NumPy.

It stands in for a ray tracer's output. Each path is the straight line from a mirror image of a mast.
"""

import sys

import numpy as np

FREQUENCY = 3.5e9
LIGHT = 299_792_458
WIDTH = 24  # The walls are at y = 0 and y = WIDTH.
WALL, GROUND = -0.5, -0.3  # What one reflection leaves of the amplitude.

sites = np.array([[50, 3, 10], [200, 21, 10], [350, 3, 10]])
places = np.array([[x, y, 1.5] for x in np.arange(1, 400, 2) for y in (2, 7, 12, 17, 22)])

# For each path: its count of reflections by the walls, with a sign for the side, and whether it meets the ground.
walls, ground = (grid.ravel() for grid in np.meshgrid(np.arange(-3, 4), [False, True]))
is_mirrored = walls % 2 == 1
x, y, z = sites.T[:, :, None]
images = np.stack(np.broadcast_arrays(x, walls * WIDTH + np.where(is_mirrored, WIDTH - y, y), np.where(ground, -z, z)))

arriving = images[:, None] - places.T[:, :, None, None]  # axis, place, site, path
leaving = -arriving * np.stack([np.ones(len(walls)), 1 - 2 * is_mirrored, 1 - 2 * ground])[:, None, None]
metres = np.linalg.norm(arriving, axis=0)
cycles = metres * FREQUENCY / LIGHT

np.savez(
    sys.argv[1] if len(sys.argv) > 1 else "street.npz",
    gain=WALL ** abs(walls) * GROUND**ground * np.exp(-2j * np.pi * cycles) / (4 * np.pi * cycles),
    delay=metres / LIGHT,
    aod=np.degrees(np.arctan2(leaving[1], leaving[0])),
    zod=np.degrees(np.arccos(leaving[2] / metres)),
    aoa=np.degrees(np.arctan2(arriving[1], arriving[0])),
    zoa=np.degrees(np.arccos(arriving[2] / metres)),
    positions=places,
    site_positions=sites,
    frequency=FREQUENCY,
)
