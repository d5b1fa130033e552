"""The file that the plan on screen came from, as it was then."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from core.model.plan import Plan


@dataclass(frozen=True)
class Origin:
    """Plain text throughout, so that it can be kept as JSON beside an autosave."""

    file: str = ""  # empty for a new plan or a sample
    digest: str = ""  # empty unless the file is this plan's own, which Save replaces
    week: str = ""

    @classmethod
    def saved(cls, path: Path, plan: Plan) -> "Origin":
        return cls(str(path.absolute()), _digest(path) or "unread", str(plan.forecast.monday or ""))

    @property
    def plan_path(self) -> Path | None:
        return Path(self.file) if self.digest else None

    def is_file(self, path: Path) -> bool:
        try:
            return bool(self.file) and path.samefile(self.file)
        except OSError:
            return False

    def has_changed(self) -> bool:
        """By its content, since a sync client touches the date of a file that has not changed."""
        return _digest(Path(self.file)) not in (self.digest, None)

    def is_another_week(self, plan: Plan) -> bool:
        return bool(self.week and plan.forecast.monday) and self.week != str(plan.forecast.monday)


def _digest(path: Path) -> str | None:
    """None for a file that is gone or cannot be read. Saving will find out which."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None
