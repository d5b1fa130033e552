"""The icon, the sample desks and the help. They are a package so that a wheel carries them."""

from pathlib import Path

FOLDER = Path(__file__).parent
