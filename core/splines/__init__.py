"""From control points, with their handles, knots and weights, to the Hermite data they mean."""
