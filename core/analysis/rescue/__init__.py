"""The cheapest changes from now on that restore the chance wanted, and their reverse."""

from core.analysis.rescue.asks import Ask, Kind, Rescue, agree, decline, wanted_chance
from core.analysis.rescue.easing import ease
from core.analysis.rescue.search import rescue

__all__ = ["Ask", "Kind", "Rescue", "agree", "decline", "ease", "rescue", "wanted_chance"]
