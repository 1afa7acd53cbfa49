"""The add-on's entry in Preferences, which is where people look after installing it."""

from typing import Any

from bpy.types import AddonPreferences, Context


class HermitePreferences(AddonPreferences):
    bl_idname = (__package__ or "").removesuffix(".hermite_addon.ui")

    def draw(self, context: Context) -> None:
        layout: Any = self.layout
        column = layout.column(align=True)
        column.label(text="In the 3D Viewport, press N and open the Hermite tab.", icon="VIEW3D")
        column.label(
            text="Point files, maps and DXF are under File > Import and Export.", icon="FILE"
        )
