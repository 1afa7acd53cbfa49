"""Draws the paper's experiments into docs/images, and prints their numbers."""

from pathlib import Path

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure

from hermite_curves import core

from . import curves, experiments, lemma
from .tables import print_table

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
mpl.rcParams.update({"font.size": 9, "lines.linewidth": 1.2})


def save(figure, name):
    figure.savefig(IMAGES / f"{name}.png", dpi=90, metadata={"Software": None})


def new_axes(figure, grid, title, dimension):
    axes = figure.add_subplot(*grid, projection="3d" if dimension == 3 else None)
    axes.set_title(title)
    if dimension == 2:
        axes.set_aspect("equal", adjustable="datalim")
    return axes


def draw_comparisons(name, title, comparisons, columns, height):
    figure = Figure((10, height), layout="constrained")
    rows = -(-len(comparisons) // columns)
    for place, (label, each) in enumerate(comparisons.items(), 1):
        axes = new_axes(figure, (rows, columns, place), label, each.truth.shape[1])
        axes.plot(*each.truth.T, color="0.8", linewidth=2.5, label="sampled curve")
        for scheme, points in reversed(each.results.items()):
            axes.plot(*points.T, label=scheme, color=f"C{list(each.results).index(scheme)}")
        axes.plot(*each.samples.points.T, "k.", markersize=4)
        axes.set_axis_off()
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=5)
    save(figure, name)
    table = [[label, *each.errors().values()] for label, each in comparisons.items()]
    print_table(title, ["", *each.results], table)


def draw_averages():
    figure, table = Figure((10, 3), layout="constrained"), []
    for place, (label, data) in enumerate(experiments.pairs().items(), 1):
        axes = new_axes(figure, (1, 3, place), label, data.points.shape[1])
        for levels in (1, 2, 8):
            points = core.refine(data, levels).points
            axes.plot(*points.T, ".-" if levels < 8 else "k", label=f"level {levels}")
        middle = core.refine(data, 1)
        for point, tangent in zip(middle.points, middle.tangents, strict=True):
            axes.plot(*np.transpose([point, point + 0.7 * tangent]), "C3", linewidth=2)
        sigmas = [core.diagnose(core.refine(data, levels)).sigma.max() for levels in (0, 1, 2, 8)]
        table.append(
            [label, "({})".format(", ".join(f"{x:z.3f}" for x in middle.points[1])), *sigmas]
        )
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    save(figure, "averages")
    print_table("The average", ["", "average", "σ", "σ at level 1", "2", "8"], table)


def draw_orders():
    figure, table = Figure((10, 3.2), layout="constrained"), []
    for axes, label in zip(figure.subplots(1, 2, sharey=True), ("even", "uneven"), strict=True):
        chords, errors = experiments.approximation_order(uneven=label == "uneven")
        for (name, values), style in zip(errors.items(), ("o-", ".--", ".-"), strict=True):
            axes.loglog(chords, values, style, label=name)
        axes.set_xticks([0.05, 0.1, 0.2], ["0.05", "0.1", "0.2"])
        axes.tick_params(which="minor", labelbottom=False)
        axes.set(title=f"{label} samples", xlabel="longest chord", ylabel="Hausdorff distance")
        table.append([label, *(experiments.slope(chords, values) for values in errors.values())])
    axes.legend()
    save(figure, "order")
    print_table("Slopes", ["samples", *errors], table)


def draw_lemma():
    figure = Figure((10, 5.4), layout="constrained")
    grid = figure.subplots(2, 3, sharex=True, sharey=True)
    sigma, share = np.meshgrid(
        np.linspace(0.01, lemma.SIGMA_LIMIT, 400), np.linspace(0, np.pi / 2, 400)
    )
    theta0, theta1 = sigma * np.cos(share), sigma * np.sin(share)
    titles = ("θ = |θ0 − θ1|", "tangents' planes at 90°", "θ = θ0 + θ1")
    for column, (title, twist) in enumerate(zip(titles, (0, np.pi / 2, np.pi), strict=True)):
        values = lemma.quotient_and_difference(theta0, theta1, np.full_like(sigma, twist))
        for row, (name, top) in enumerate((("Q", 0.9), ("D", 5))):
            axes = grid[row, column]
            drawn = axes.contourf(theta0, theta1, values[row], np.linspace(0, top, 11))
            axes.set(title=f"{name}, {title}", xlabel="θ0", ylabel="θ1", aspect="equal")
            if column == 2:
                figure.colorbar(drawn, ax=axes)
        place = np.unravel_index(values[0].argmax(), sigma.shape)
        print(
            f"{title}: largest Q {values[0][place]:.4f} at {theta0[place]:.3f}, {theta1[place]:.3f}"
        )
    save(figure, "lemma")

    theta0, theta1, twist = lemma.random_pairs(100_000, np.random.default_rng(0))
    closed = lemma.half_angles(theta0, theta1, lemma.angle_between_tangents(theta0, theta1, twist))
    gap = np.abs(closed - lemma.half_angles_of_the_core(theta0, theta1, twist)).max()
    print(f"The closed forms and the core differ by at most {gap:.1e} radians.")


def main():
    IMAGES.mkdir(exist_ok=True)
    draw_averages()
    spirals = {
        f"{name}, {count} samples": experiments.spiral(curve, count)
        for name, curve in (("2D", curves.SPIRAL_2D), ("3D", curves.SPIRAL_3D))
        for count in (4, 8, 16)
    }
    draw_comparisons("spirals", "Hausdorff distance from the spiral", spirals, 3, 6)
    steps = {f"h = {label}": step for label, step in experiments.SINE_STEPS.items()}
    merrien = {label: experiments.against_merrien(step) for label, step in steps.items()}
    draw_comparisons("merrien", "Hausdorff distance from the sine", merrien, 2, 4.5)
    smoothed = {
        label: experiments.worth_of_tangents(step) for label, step in list(steps.items())[:4]
    }
    draw_comparisons("tangents", "RMS distance from the sine", smoothed, 1, 4.5)
    draw_orders()
    print()
    draw_lemma()


if __name__ == "__main__":
    main()
