"""Writing Blender data: refined curves into splines or a mesh, in an object like their source."""
