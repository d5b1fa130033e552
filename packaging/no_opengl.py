"""Runs as the frozen program starts.

pyqtgraph imports Qt's OpenGL bindings, 9 MB, and touches them only if told to draw with OpenGL.
"""

import sys
from types import ModuleType

sys.modules["PySide6.QtOpenGL"] = ModuleType("PySide6.QtOpenGL")
