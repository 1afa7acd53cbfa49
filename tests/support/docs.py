"""The Python examples in the README and the docs."""

import re

from . import PROJECT


def examples(in_blender):
    """By page, the examples that need Blender, or the others, as one script."""
    scripts = {}
    for page in [PROJECT / "README.md", *sorted(PROJECT.glob("docs/*.md"))]:
        blocks = re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
        if chosen := [block for block in blocks if ("import bpy" in block) == in_blender]:
            scripts[page.name] = "\n".join(chosen)
    return scripts
