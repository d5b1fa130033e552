"""The usual method, by pyworkforce: Erlang C in each half hour, then the cheapest cover.

    python tests/benchmarks/peer.py SECONDS < desk.json

It prints tours as `main.py solve --json` does. It imports nothing of CallRoster's, so it can run
in an environment of its own.
"""

import json
import sys
from itertools import combinations

from pyworkforce.queuing import ErlangC
from pyworkforce.scheduling import MinRequiredResources

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
PER_DAY, PERIODS, MIN_AGENTS = 48, 336, 2


def set_b():
    """Table A.2's 1,680 tours, as (days, half hour of the start, hours)."""
    for count, hours in ((5, 8), (4, 10)):
        for days in combinations(range(7), count):
            if any(day not in days and (day + 1) % 7 not in days for day in range(7)):
                yield from ((days, start, hours) for start in range(PER_DAY))


def cover(days, start, hours):
    worked = {(PER_DAY * day + start + n) % PERIODS for day in days for n in range(2 * hours)}
    return [int(period in worked) for period in range(PERIODS)]


def required(desk, calls):
    queue = ErlangC(
        max(calls, 1e-6),
        desk["aht_s"] / 60,
        desk["target_s"] / 60,
        interval=30,
        shrinkage=desk["shrinkage"],
    )
    return max(queue.required_positions(desk["target_percent"] / 100)["positions"], MIN_AGENTS)


def main():
    desk, tours = json.load(sys.stdin), {str(n): tour for n, tour in enumerate(set_b())}
    needs = [required(desk, calls) for calls in desk["calls"]]
    solution = MinRequiredResources(
        num_days=1,  # the whole week is one of its days, so that a tour is one of its shifts
        periods=PERIODS,
        shifts_coverage={name: cover(*tour) for name, tour in tours.items()},
        required_resources=[needs],
        max_period_concurrency=10 * max(needs),
        max_shift_concurrency=max(needs),
        max_search_time=float(sys.argv[1]),
    ).solve()
    chosen = [(*tours[s["shift"]], s["resources"]) for s in solution["resources_shifts"]]
    answer = [
        {
            "days": [DAYS[day] for day in days],
            "start": f"{start // 2:02d}:{30 * (start % 2):02d}",
            "hours": hours,
            "agents": agents,
        }
        for days, start, hours, agents in chosen
        if agents
    ]
    print(json.dumps({"tours": answer}))


if __name__ == "__main__":
    main()
