"""Few samples for many points.

`anchors` finds the corners and junctions that have to stay. `growing` adds samples until the fit
holds. From there on it always holds: `snapping` and `pruning` only propose `trials`.
"""
