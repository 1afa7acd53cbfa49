"""Proves the contraction lemma, Q ≤ 0.9, by branch and bound in Arb's interval arithmetic.

Up to a similarity, a pair with σ ≤ 3π/4 is given by σ, by φ with (θ0, θ1) = σ (cos φ, sin φ),
and by the twist ψ between the planes of its tangents. Coordinates across the chord are divided by
σ, so Q stays finite at σ = 0 and no neighbourhood of the origin has to be left out.
"""

import time

from flint import arb

DEEPEST = 45


def halves(box):
    """Splits the side that is longest in radians."""
    axis = max(range(3), key=lambda i: box[i][1] * (0.75, 1, 0.5)[i])
    centre, radius = box[axis]
    for side in (-0.5, 0.5):
        yield (*box[:axis], (centre + side * radius, radius / 2), *box[axis + 1 :])


def squared(x):
    return x * x


def scaled_angle_squared(a, b, sigma):
    """An upper bound on (angle / σ)² between (a0, σ a1, σ a2) and (b0, σ b1, σ b2), or None."""
    s2 = squared(sigma)
    dot = a[0] * b[0] + s2 * (a[1] * b[1] + a[2] * b[2])
    bounds = []
    if dot > 0:
        minors = [(a[i] * b[j] - a[j] * b[i]).abs_upper() for i, j in ((0, 1), (0, 2), (1, 2))]
        cross = squared(minors[0]) + squared(minors[1]) + s2.upper() * squared(minors[2])
        # With t = tan(angle) / σ, the value atan(σ t) / σ rises with t and falls with σ.
        t, least = (cross.upper().sqrt() / dot.lower()).upper(), sigma.lower()
        bounds.append(squared((least * t).atan() / least if least > 0 else t))
    if sigma > 0 and not dot > 0.3:  # Near and beyond a right angle, the cosine does better.
        lengths = [squared(v[0]) + s2 * (squared(v[1]) + squared(v[2])) for v in (a, b)]
        cosine = dot / (lengths[0] * lengths[1]).sqrt()
        if cosine > -1:
            bounds.append(squared(cosine.lower().acos() / sigma.lower()))
    return min((bound.upper() for bound in bounds if bound.is_finite()), default=None)


def bound_on_q(box):
    """For a box of the unit cube, as (centre, radius) on each axis."""
    pi = arb.pi()
    sigma, phi, psi = (
        arb(*side) * top for side, top in zip(box, (3 * pi / 4, pi / 2, pi), strict=True)
    )
    theta0, theta1 = sigma * phi.cos(), sigma * phi.sin()
    across = phi.sin() * theta1.sinc()
    v0 = theta0.cos(), phi.cos() * theta0.sinc(), arb(0)
    v1 = theta1.cos(), across * psi.cos(), across * psi.sin()
    alpha = 2 / (3 * (1 + ((theta0 + theta1) / 2).cos()))
    u = (1, 0, 0)
    chord = [u[i] + 3 * alpha / 4 * (v0[i] - v1[i]) for i in range(3)]
    tangent = [u[i] - alpha / 2 * (v0[i] + v1[i]) for i in range(3)]
    parts = [scaled_angle_squared(v, chord, sigma) for v in (v0, tangent)]
    return None if any(part is None for part in parts) else parts[0] + parts[1]


def certify(limit, box=((0.5, 0.5),) * 3):
    """The number of boxes that prove Q < limit, or None if one resists."""
    pending, proved = [(box, 0)], 0
    while pending:
        box, depth = pending.pop()
        bound = bound_on_q(box)
        if bound is not None and bound < limit:
            proved += 1
        elif depth == DEEPEST:
            return None
        else:
            pending += [(half, depth + 1) for half in halves(box)]
    return proved


def main():
    # A control: Q reaches 0.8705 in this box, so a sound method has to fail there.
    worst = ((1 - 2**-12, 2**-12), (0.2509, 2**-12), (2**-12, 2**-12))
    if certify(arb(87) / 100, worst) is not None:
        raise SystemExit("The method proved Q < 0.87, which is false.")
    start = time.perf_counter()
    boxes = certify(arb(9) / 10)
    if boxes is None:
        raise SystemExit("Q < 0.9 could not be proved.")
    print(f"Q < 0.9 for all σ ≤ 3π/4: {boxes:,} boxes, {time.perf_counter() - start:.0f} s")


if __name__ == "__main__":
    main()
