"""Between degrees on WGS 84 and metres east and north of an origin.

The ellipsoid is mapped to a sphere by its conformal latitude, and the sphere to the plane by the
azimuthal equidistant projection. The scale is true at the origin, and within 1e-4 at 100 km. There
is no seam at the date line or the poles.
"""

from typing import Any, NamedTuple

import numpy as np

from ... import validation
from ...errors import HermiteError
from ...vectors import Floats, norm

TRUE_WITHIN = 100_000.0  # metres, for lengths to 1e-4
_EQUATORIAL_RADIUS = 6_378_137.0
_FLATTENING = 1 / 298.257223563
_ECCENTRICITY = (_FLATTENING * (2 - _FLATTENING)) ** 0.5


class Origin(NamedTuple):
    """The place that is (0, 0) in metres. Arrays of places are (2, n), and longitude first."""

    longitude: float
    latitude: float

    @classmethod
    def checked(cls, value: Any) -> "Origin":
        if (pair := validation.real_array(value, "origin")).shape != (2,):
            raise HermiteError("origin must be a longitude and a latitude, in degrees")
        return cls(
            validation.real_number(float(pair[0]), "the origin's longitude", -360, 360),
            validation.real_number(float(pair[1]), "the origin's latitude", -90, 90),
        )

    @classmethod
    def amid(cls, degrees: Floats) -> "Origin":
        """Round numbers near the middle of these places."""
        near = cls(*degrees[:, 0])
        metres = near.to_metres(degrees)
        middle = (metres.min(axis=1, keepdims=True) + metres.max(axis=1, keepdims=True)) / 2
        return cls(*near.to_degrees(middle)[:, 0].round(3).tolist())

    def to_metres(self, degrees: Floats) -> Floats:
        east, north = np.radians(degrees[0] - self.longitude), _conformal(np.radians(degrees[1]))
        outward = [np.cos(north) * np.sin(east), np.sin(north), np.cos(north) * np.cos(east)]
        local = self._tilt() @ outward
        turn = np.arctan2(norm(local[:2]), local[2])
        heading = np.arctan2(local[1], local[0])
        metres: Floats = self._radius() * turn * np.array([np.cos(heading), np.sin(heading)])
        return metres

    def to_degrees(self, metres: Floats) -> Floats:
        """Heights, if there are any, stay as they are."""
        turn = norm(metres[:2]) / self._radius()
        if turn.max() > np.pi:
            raise HermiteError("the curve reaches more than half way round the Earth")
        local = [*(metres[:2] / self._radius() * np.sinc(turn / np.pi)), np.cos(turn)]
        x, y, z = self._tilt().T @ local
        latitude = conformal = np.arctan2(y, np.hypot(x, z))
        for _ in range(7):  # Each round gains more than two digits.
            latitude = (latitude + conformal - _conformal(latitude)).clip(-np.pi / 2, np.pi / 2)
        longitude = (self.longitude + np.degrees(np.arctan2(x, z)) + 180) % 360 - 180
        return np.array([longitude, np.degrees(latitude), *metres[2:]])

    def turned(self, vectors: Floats, degrees: Floats, to_map: bool) -> Floats:
        """Vectors from each place's own east and north to the map's, or back."""
        degrees = degrees[:2]
        step = np.array([[0.0], [1e-5]]) * np.where(degrees[1] > 0, -1, 1)
        x, y = (self.to_metres(degrees + step) - self.to_metres(degrees)) * np.sign(step[1])
        east = (y - 1j * x) / np.hypot(x, y)
        turned = (vectors[0] + 1j * vectors[1]) * (east if to_map else east.conj())
        return np.array([turned.real, turned.imag, *vectors[2:]])

    def _tilt(self) -> Floats:
        north = _conformal(np.radians(self.latitude))
        cos, sin = np.cos(north), np.sin(north)
        return np.array([[1, 0, 0], [0, cos, -sin], [0, sin, cos]])

    def _radius(self) -> float:
        """That of the sphere on which the origin's parallel has its true length."""
        latitude = np.radians(self.latitude)
        across = _EQUATORIAL_RADIUS / np.sqrt(1 - (_ECCENTRICITY * np.sin(latitude)) ** 2)
        return float(across * np.cos(latitude) * np.cosh(_isometric(latitude)))


def _isometric(latitude: Any) -> Any:
    flattened = _ECCENTRICITY * np.arctanh(_ECCENTRICITY * np.sin(latitude))
    return np.arcsinh(np.tan(latitude)) - flattened


def _conformal(latitude: Any) -> Any:
    return np.arctan(np.sinh(_isometric(latitude)))
