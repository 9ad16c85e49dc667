"""Distance matrices from coordinates, built a row at a time to spare memory."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

EARTH_RADIUS_KM = 6371.0088


def euclidean(points: Floats) -> Floats:
    """Straight-line distances between (x, y) points."""
    x, y = points.T.copy()
    matrix = np.empty((len(points), len(points)))
    for i, row in enumerate(matrix):
        # Not np.hypot: a square root is rounded alike on every machine, and hypot is not.
        np.sqrt((x - x[i]) ** 2 + (y - y[i]) ** 2, out=row)
    return matrix


def great_circle(points: Floats) -> Floats:
    """Kilometres between (longitude, latitude) points, by the haversine formula."""
    lon, lat = np.radians(points.T)
    cos = np.cos(lat)
    matrix = np.empty((len(points), len(points)))
    for i, row in enumerate(matrix):
        h = np.sin((lat - lat[i]) / 2) ** 2 + cos[i] * cos * np.sin((lon - lon[i]) / 2) ** 2
        row[:] = 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(h, 1)))
    return matrix
