"""Whole people from fractions of people."""

import numpy as np

from core.solver.problem import IDLE, OPEN, Problem, Staffing


def rounded(problem: Problem, fractional: Staffing, offset: float = 0.5) -> Staffing:
    """Round running totals in order of start time, so that errors cancel within the hour.

    Each group keeps its size, and no cap is passed. Each `offset` in 0..1 rounds differently.
    """
    first_start = problem.starts[fractional.tours].max(axis=1)
    order = np.lexsort((fractional.tours, first_start, fractional.groups))
    groups, tours, counts = (
        values[order] for values in (fractional.groups, fractional.tours, fractional.counts)
    )
    people: dict[tuple[int, int], int] = {}
    room, caps = problem.limits.most.copy(), problem.limits.matrix.tocsc()
    for group in np.unique(groups).tolist():
        own = groups == group
        # Small groups that all rounded the same way would all lean to the same hours.
        shift = offset if group == OPEN else (offset + 0.618 * group) % 1
        totals = np.minimum(np.floor(np.cumsum(counts[own]).round(5) + shift), problem.sizes[group])
        whole = np.diff(totals, prepend=0)
        for tour, count in zip(tours[own][whole > 0].tolist(), whole[whole > 0], strict=True):
            capped_by = caps.indices[caps.indptr[tour] : caps.indptr[tour + 1]]
            if tour != IDLE:
                people[group, tour] = int(room[capped_by].min(initial=count))
                room[capped_by] -= people[group, tour]
    return Staffing.of(people)
