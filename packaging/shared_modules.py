"""Runs first as the frozen program starts, and points it at the modules that both programs share.

PyInstaller would pack a copy of them into each. It has no setting for this, so these names are its
loader's own: its version is pinned, and without this neither program can pass the self-test.
"""

import os
import sys

import pyimod01_archive
import pyimod02_importers
import pyimod03_ctypes

archive = os.path.join(sys._MEIPASS, "modules.pyz")  # noqa: PTH118 (pathlib is in the archive)
pyimod02_importers.pyz_archive = pyimod01_archive.ZlibArchiveReader(archive, check_pymagic=True)
pyimod02_importers._pyz_tree = None
sys.path_importer_cache.clear()
pyimod03_ctypes.install()  # it gave up earlier, for want of ctypes
