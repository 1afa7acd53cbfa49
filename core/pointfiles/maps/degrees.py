"""Turns a listing in degrees into one in metres, and notices degrees that were not named so."""

from collections.abc import Sequence

import numpy as np

from ...errors import HermiteError
from ...vectors import norm
from ..columns import INCOMING, TANGENT
from ..listing import Guess, Listing
from .projection import TRUE_WITHIN, Origin


def project(listing: Listing, origins: Sequence[Origin], reach: float) -> Origin:
    """Around the first of `origins` within `reach` of the points' middle, or else around that."""
    degrees = listing.vectors("xy")
    sizes = np.abs(degrees)
    if (sizes[1] > 360).all() and (sizes % 100 < 60).all() and (sizes.T <= (18_000, 9000)).all():
        raise HermiteError(
            "degrees and minutes seem to be run together, as NMEA has them; convert the file to "
            "GPX or to decimal degrees, for example with GPSBabel"
        )
    listing.require(np.abs(degrees[1]) <= 90, "the latitude is beyond 90°; is it the longitude?")
    listing.require(np.abs(degrees[0]) <= 360, "the longitude is beyond 360°")
    own = Origin.amid(degrees)
    middle = np.array([own]).T
    origin = next((each for each in origins if norm(each.to_metres(middle))[0] <= reach), own)
    metres = origin.to_metres(degrees)
    listing.values |= dict(zip("xy", metres, strict=True))
    for roles in (TANGENT, INCOMING):
        if roles[0] in listing.values:
            turned = origin.turned(listing.vectors(roles), degrees, to_map=True)
            listing.values |= dict(zip(roles, turned, strict=False))
    listing.notes.append(f"in metres from longitude {origin[0]:.10g}, latitude {origin[1]:.10g}")
    if (furthest := norm(metres).max()) > TRUE_WITHIN:
        listing.notes.append(
            Guess(
                f"it reaches {furthest / 1000:,.0f} km from the origin, and a flat map keeps "
                f"lengths true only within {TRUE_WITHIN / 1000:.0f} km"
            )
        )
    return origin


def warn_of_degrees(listing: Listing) -> None:
    """A track in degrees is tiny beside its distance from zero, and within the globe's bounds."""
    x, y = listing.values["x"], listing.values["y"]
    extent, nearer, further = max(np.ptp(x), np.ptp(y)), *sorted([abs(x[0]), abs(y[0])])
    if extent < min(1, further / 20) and 0 < nearer <= 90 and 1 < further <= 180:
        names = "lon, lat, z" if "z" in listing.values else "lon, lat"
        advice = f'if they are, give the columns, such as "{names}"'
        listing.notes.append(Guess(f"x and y look like degrees; {advice}"))
