"""A round tube along curves, like the one that Blender's bevel makes."""

from .builder import Attribute, Builder, node_group
from .expressions import Value, connect, where

_UV_MAP = Attribute("UVMap", "FLOAT2", "CORNER")


@node_group(".Hermite Tube")
def tube(b: Builder) -> None:
    """Sweep a circle along the curves. Other geometry passes through."""
    b.step("Note how far along and around each point is")
    geometry, radius, sides, caps, material = b.inputs(
        Curves="GEOMETRY", Radius="FLOAT", Sides="INT", Caps="BOOLEAN", Material="MATERIAL"
    )
    parts = b.node("SeparateComponents", {"Geometry": geometry}, "Curve")
    curves, along, is_cyclic = b.capture(
        _join(b, parts, parts.sibling("Instances")),
        b.node("SplineParameter"),
        b.node("InputSplineCyclic"),
    )
    circle = b.node("CurvePrimitiveCircle", {"Resolution": sides, "Radius": radius})
    circle, around = b.capture(circle, b.node("SplineParameter"))

    b.step("Sweep")
    mesh = b.node("CurveToMesh", {"Curve": curves, "Profile Curve": circle, "Fill Caps": caps})
    if scale := mesh.socket.node.inputs.get("Scale"):  # Before Blender 4.5 the radius was implied.
        own = b.read(Attribute("radius", "FLOAT"))
        connect(where(own.sibling("Exists"), own, 1), scale)

    b.step("The UV map and the material")
    u, v = where(is_cyclic, _across_seam(b, along), along), _across_seam(b, around)
    mesh = b.store(mesh, _UV_MAP, u.then("ShaderNodeCombineXYZ", {0: u, 1: v}))
    painted = b.node("SetMaterial", {"Geometry": mesh, "Material": material})
    mesh = where(_is_empty(b, material), mesh, painted)
    others = map(parts.sibling, ("Mesh", "Point Cloud", "Volume"))
    b.result("Mesh", _join(b, mesh, *others))


def _join(b: Builder, *parts: Value) -> Value:
    joined = b.node("JoinGeometry")
    for part in parts:
        connect(part, joined.socket.node.inputs[0])
    return joined


def _across_seam(b: Builder, share: Value) -> Value:
    """In the face that closes a loop, the loop's start counts as its end."""
    of_face = b.node("FieldOnDomain", {"Value": share}, domain="FACE")
    return share + ((share <= 0) & (of_face > 0.25))


def _is_empty(b: Builder, material: Value) -> Value:
    """Nodes cannot compare materials, but can look for one on a face that has none."""
    bare = b.node("SetMaterial", {"Geometry": b.node("MeshCircle", fill_type="NGON")})
    found = b.node("MaterialSelection", {"Material": material})
    inputs = {"Geometry": bare, "Value": found}
    return b.node("SampleIndex", inputs, data_type="BOOLEAN", domain="FACE")
