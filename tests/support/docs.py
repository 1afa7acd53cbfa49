"""The Python examples in the README and the docs."""

import re

from . import PROJECT

PAGES = [PROJECT / "README.md", *sorted(PROJECT.glob("docs/*.md"))]


def examples(in_blender):
    """By page, the examples that need Blender, or the others, as one script."""
    scripts = {}
    for page in PAGES:
        blocks = re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
        if chosen := [block for block in blocks if ("import bpy" in block) == in_blender]:
            scripts[page.relative_to(PROJECT).as_posix()] = "\n".join(chosen)
    return scripts
