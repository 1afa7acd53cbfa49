"""Results that are due together share a pass through the core, and come out as they would alone."""

import bpy
import numpy as np
import pytest
from bl_ext.user_default.hermite_curves.hermite_addon.output import writing
from bl_ext.user_default.hermite_curves.hermite_addon.pipeline import steps
from bl_ext.user_default.hermite_curves.hermite_addon.results import stand_in
from numpy.testing import assert_allclose

from support.live import height_of, key, rendered_centres, update
from support.scene import (
    WAVE,
    activate,
    add_bezier,
    add_hook,
    add_object,
    add_poly,
    points_of,
    refine,
    values_of,
)

SKETCH = {"tangents": "AUTO", "kind": "SKETCH"}
SQUARE = [(0, 0, 0), (1, 0, 0), (2, 0, 0), (2, 2, 0), (0, 2, 0)]


def add_sources():
    """Open and closed, with repeats, a lone point, corners, radii, and unlike transforms."""
    rough = np.random.default_rng(0).normal(0, 1, (4, 6, 3))
    sources = [add_poly(WAVE), add_poly(SQUARE, closed=True), add_poly([WAVE[0], *WAVE, WAVE[0]])]
    add_poly([(9, 9, 9)], to=sources[0])
    add_poly(rough[0], to=sources[0])
    sources += [add_bezier(rough[1]), add_bezier(SQUARE, "VECTOR", closed=True)]
    sources.append(add_poly([WAVE[0], WAVE[0], *WAVE[1:], WAVE[0]], closed=True))
    for points in rough[2:]:
        sources.append(add_poly(points))
        sources[-1].data.splines[0].points[2].radius = 3
    sources[1].rotation_euler.x, sources[2].scale = 1, (2, 1, 0.5)
    return sources


def nudge(source):
    spline = source.data.splines[0]
    (spline.bezier_points or spline.points)[3].co.z += 0.3


@pytest.fixture
def passes(monkeypatch):
    calls, finish = [], steps.finish
    monkeypatch.setattr(steps, "finish", lambda *given: calls.append(1) or finish(*given))
    return calls


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"tangents": "AUTO"},
        SKETCH | {"stand_in": True, "output": "BEZIER"},
        SKETCH | {"scheme": "HB_LR", "stand_in": True},
        SKETCH | {"slack": 0.2},
        SKETCH | {"spacing": 0.3},
        SKETCH | {"count": 30, "scheme": "HB_LR"},
        SKETCH | {"tolerance": 0.01},
        {"kind": "OUTLINE", "tangents": "ESTIMATED", "corner_radius": 0.2},
    ],
    ids=str,
)
def test_each_comes_out_as_it_would_alone(settings, passes):
    results = {each: activate(each) and refine(live=True, **settings) for each in add_sources()}
    passes.clear()
    for source in results:
        nudge(source)
    update()
    assert len(passes) < len(results) or "tolerance" in settings
    for source, result in results.items():
        activate(source)
        alone = refine(**settings)
        assert len(result.data.splines) == len(alone.data.splines)
        for spline in range(len(alone.data.splines)):
            for name in ("co", "radius", *["handle_left"] * ("output" in settings)):
                assert_allclose(*(values_of(o, name, spline) for o in (result, alone)), atol=1e-5)


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("not finite", "not a finite number"),
        ("one point", "two distinct points"),
        ("too many", "more than the limit"),
        ("edited", "edits of its own"),
    ],
)
def test_one_bad_source_does_not_hold_up_the_others(fault, words, passes):
    pairs = [(add_poly(WAVE), refine(live=True)) for _ in range(4)]
    source, result = pairs[1]
    if fault == "too many":
        result.hermite.levels = 30
    elif fault == "edited":
        result.data.splines[0].points[0].co.x = 7
    before = points_of(result)
    for each, _ in pairs:
        each.data.splines[0].points[1].co.z = 3
    if fault in ("not finite", "one point"):
        source.data.splines[0].points.foreach_set(
            "co", [1 if fault == "one point" else np.nan] * 24
        )
    passes.clear()
    update()
    assert len(passes) <= 2
    assert words in result.hermite.problem
    assert_allclose(points_of(result), before)
    assert [height_of(other) for _, other in pairs if other != result] == [3] * 3


@pytest.mark.parametrize(
    ("error", "words"), [(MemoryError, "not enough memory"), (KeyError, "unexpected KeyError")]
)
def test_nor_does_a_result_that_fails_otherwise(error, words, monkeypatch, capfd):
    pairs = [(add_poly(WAVE), refine(live=True)) for _ in range(3)]
    failing, was_edited = pairs[0][1], writing.was_edited

    def fail(data):
        if data == failing.data:
            raise error
        return was_edited(data)

    monkeypatch.setattr(writing, "was_edited", fail)
    for source, _ in pairs:
        source.data.splines[0].points[1].co.z = 3
    update()
    assert [height_of(result) for _, result in pairs] == [0.5, 3, 3]
    assert words in failing.hermite.problem
    assert ("Traceback" in "".join(capfd.readouterr())) == (error is KeyError)


@pytest.mark.parametrize(
    "where", [(steps, "finish"), (writing, "handles_of"), (writing, "checksum")], ids=lambda w: w[1]
)
def test_refine_names_a_lack_of_memory_and_leaves_nothing(where, monkeypatch):
    add_poly(WAVE)
    monkeypatch.setattr(*where, lambda *_: np.empty(2**60, np.uint8))
    with pytest.raises(RuntimeError, match="not enough memory"):
        bpy.ops.hermite.refine(output="BEZIER")
    assert len(bpy.data.objects) == 1


@pytest.fixture
def hooked():
    source, hand = add_poly(WAVE), add_object(None, "Hand")
    add_hook(source, hand, 1)
    source.modifiers.new("Array", "ARRAY")
    key(hand, "location", {1: 0, 10: 4}, index=2)
    activate(source)
    result = refine(live=True, stand_in=True, **SKETCH)
    bpy.context.scene.frame_set(2)
    return source, result


def test_a_frame_that_only_moves_a_hook_compares_no_looks(hooked, monkeypatch):
    compared = []
    monkeypatch.setattr(stand_in, "take_over", lambda *given: compared.append(given))
    bpy.context.scene.frame_set(10)
    assert points_of(hooked[1])[16, 2] == pytest.approx(WAVE[1][2] + 4)
    assert not compared


@pytest.mark.parametrize(
    ("owner", "name", "value"),
    [
        (lambda obj: obj, "pass_index", 3),
        (lambda obj: obj, "visible_camera", False),
        (lambda obj: obj.data, "bevel_depth", 0.25),
        (lambda obj: obj.modifiers["Array"], "count", 5),
    ],
)
def test_what_a_script_changes_just_before_a_frame_is_taken_over(hooked, owner, name, value):
    source, result = hooked
    setattr(owner(source), name, value)
    bpy.context.scene.frame_set(3)
    assert getattr(owner(result), name) == value


def test_a_modifier_that_is_kept_out_of_renders_stays_out_of_the_results(hooked, tmp_path):
    source, result = hooked
    source.modifiers["Array"].show_render = False  # Blender does not announce this.
    rendered_centres((0, 0), (2, 3), tmp_path)
    assert not result.modifiers["Array"].show_render
