"""Meshes from curves: a round tube like the one that Blender's bevel makes, or plain edges."""

from .builder import Attribute, Builder, node_group
from .expressions import Value, combine, connect, where

_UV_MAP = Attribute("UVMap", "FLOAT2", "CORNER")


@node_group("Hermite To Mesh")
def to_mesh(b: Builder) -> None:
    """Turn curves into edges, for the mesh modifiers that follow."""
    b.tree.is_modifier = True
    b.step("Without a profile, Curve to Mesh gives edges")
    curves, rest = _split(b, *b.inputs(Curves="GEOMETRY"))
    b.result("Mesh", b.join(b.node("CurveToMesh", {"Curve": curves}), rest))


@node_group(".Hermite Tube")
def tube(b: Builder) -> None:
    """Sweep a circle along the curves. Other geometry passes through."""
    b.step("Note how far along and around each point is")
    geometry, radius, sides = b.inputs(Curves="GEOMETRY", Radius="FLOAT", Sides="INT")
    curves, rest = _split(b, geometry)
    share = b.node("SplineParameter")
    of_loop = (share * b.node("InputSplineCyclic")).named("Along a Loop")
    curves, along, along_loop = b.capture(curves, share, of_loop)
    circle = b.node("CurvePrimitiveCircle", {"Resolution": sides, "Radius": radius})
    circle, around = b.capture(circle, b.node("SplineParameter"))

    b.step("Sweep")
    (caps,) = b.inputs(Caps="BOOLEAN")
    mesh = b.node("CurveToMesh", {"Curve": curves, "Profile Curve": circle, "Fill Caps": caps})
    if scale := mesh.socket.node.inputs.get("Scale"):  # Before Blender 4.5 the radius was implied.
        own = b.read(Attribute("radius", "FLOAT"))
        connect(where(own.sibling("Exists"), own, 1), scale)

    b.step("The shading, the UV map and the material")
    smooth, material = b.inputs(Smooth="BOOLEAN", Material="MATERIAL")
    mesh = where(smooth, mesh, b.node("SetShadeSmooth", {0: mesh, "Shade Smooth": False}))
    u, v = _across_seam(b, along, along_loop), _across_seam(b, around, around)
    mesh = b.store(mesh, _UV_MAP, combine(u, v, 0))
    painted = b.node("SetMaterial", {"Geometry": mesh, "Material": material})
    b.result("Mesh", b.join(where(_is_empty(b, material), mesh, painted), rest))


def _split(b: Builder, geometry: Value) -> tuple[Value, Value]:
    """The curves and all else, which Curve to Mesh would lose. Both reach into instances."""
    curves = b.delete(geometry, b.node("SplineLength", key="Point Count").equals(0))
    return curves, b.node("DeleteGeometry", {"Geometry": geometry}, domain="CURVE")


def _across_seam(b: Builder, share: Value, of_loop: Value) -> Value:
    """In the face that closes a loop, the loop's start counts as its end.

    `of_loop` is the share where the way is closed, and 0 where it is open.
    """
    closes = b.node("FieldOnDomain", {"Value": of_loop > 0.25}, domain="FACE")
    return where(share > 0, share, closes)


def _is_empty(b: Builder, material: Value) -> Value:
    """Nodes cannot compare materials, but can look for one on a face that has none."""
    triangle = b.node("MeshCircle", {"Vertices": 3}, fill_type="NGON")
    bare = b.node("SetMaterial", {"Geometry": triangle})
    found = b.node("MaterialSelection", {"Material": material})
    inputs = {"Geometry": bare, "Value": found}
    return b.node("SampleIndex", inputs, data_type="BOOLEAN", domain="FACE")
