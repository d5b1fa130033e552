"""A linear or mixed-integer program as arrays, and its MPS text.

The solver writes dozens of programs in one build. Going from sparse matrices straight to MPS
spares it an object for each term, which would take longer than CBC takes to solve them.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from core.model.week import Bools, Floats

_TOLERANCE = 1e-4


@dataclass(frozen=True, eq=False)
class Program:
    """Minimise cost·x, with matrix·x ≤ limit (= limit where `equal`) and 0 ≤ x ≤ most."""

    cost: Floats
    matrix: sparse.sparray
    limit: Floats
    equal: Bools
    most: Floats  # inf for no bound
    whole: Bools

    def allows(self, values: Floats) -> bool:
        """Whether the values keep every row, bound and whole-number demand."""
        excess = self.matrix @ values - self.limit
        size = 1 + abs(self.matrix) @ np.abs(values)
        errors = (
            np.where(self.equal, np.abs(excess), excess) / size,
            np.maximum(-values, values - self.most) / (1 + np.abs(values)),
            np.abs(values - np.round(values))[self.whole],
        )
        return all((error <= _TOLERANCE).all() for error in errors)

    def mps(self) -> str:
        """Free-format MPS. Column j is called xj, and row i is called ri."""
        entries = sparse.vstack([self.matrix, sparse.csr_array(self.cost[None])], format="csc")
        entries.eliminate_zeros()
        rows = [f" r{row} " for row in range(len(self.limit))] + [" cost "]
        numbers, which = np.unique(entries.data, return_inverse=True)
        texts = [f"{number:.12g}\n" for number in numbers.tolist()]
        terms = [
            rows[r] + texts[n]
            for r, n in zip(entries.indices.tolist(), which.tolist(), strict=True)
        ]
        edges = entries.indptr.tolist()
        lines = ["NAME roster FREE\nROWS\n N cost\n"]
        lines += [f" {'E' if equal else 'L'} r{row}\n" for row, equal in enumerate(self.equal)]
        lines.append("COLUMNS\n")
        for column in range(len(self.cost)):
            own = terms[edges[column] : edges[column + 1]] or [" cost 0\n"]
            lines.append(f" x{column}".join(["", *own]))
        lines.append("RHS\n")
        lines += [f" rhs r{row} {self.limit[row]:.12g}\n" for row in np.flatnonzero(self.limit)]
        lines.append("BOUNDS\n")
        bounds = zip(self.most.tolist(), self.whole.tolist(), strict=True)
        for column, (most, whole) in enumerate(bounds):
            if whole or most < np.inf:
                lines.append(f" {'UI' if whole else 'UP'} b x{column} {min(most, 1e9):.12g}\n")
        return "".join([*lines, "ENDATA\n"])
