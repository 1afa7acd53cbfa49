"""Builds and installs the extension, then runs the example scene into `dist/demo`."""

import runpy
import sys

import extension

extension.use_throwaway_profile()
extension.install(extension.build(extension.PROJECT / "dist", extension.download_wheels()))
sys.argv = ["", "--", str(extension.PROJECT / "dist" / "demo")]
runpy.run_path(str(extension.PROJECT / "examples" / "cables.py"), run_name="__main__")
