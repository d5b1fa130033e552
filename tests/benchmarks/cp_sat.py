"""What a user would script: OR-Tools CP-SAT covering each half hour's Erlang C requirement.

    python tests/benchmarks/cp_sat.py SECONDS < team.json

It prints `shifts` as `main.py solve --json` does. It imports nothing of CallRoster's, so it can run
in an environment of its own. All times are in half hours.

A shift is one start and one end, which keeps the model linear in the length of the day. A fixed
team may be unable to cover the requirement, so a shortfall is charged for and not forbidden.
"""

import json
import os
import sys
from collections import defaultdict

from ortools.sat.python import cp_model

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
PER_DAY, PERIODS = 48, 336
SHORT, BELOW_MINIMUM = 4, 40  # the charge for each person missing, in wages


def add_day(model, person, day, changes):
    """Whether they work, their start and their end."""
    (shortest, longest), can = person["length"], person["can"]

    def free(first, count):
        return all(can[(day * PER_DAY + first + n) % PERIODS] for n in range(count))

    starts = {s: model.new_bool_var("") for s in range(PER_DAY) if free(s, shortest)}
    reach = {s: max(n for n in range(shortest, longest + 1) if free(s, n)) for s in starts}
    times = sorted({s + n for s in starts for n in range(shortest, reach[s] + 1)})
    ends = {e: model.new_bool_var("") for e in times}
    works = model.new_bool_var("")
    model.add(sum(starts.values()) == works)
    model.add(sum(ends.values()) == works)
    start, end = (sum(t * chosen for t, chosen in each.items()) for each in (starts, ends))
    model.add(end - start >= shortest * works)
    model.add(end - start <= sum(reach[s] * chosen for s, chosen in starts.items()))
    for each, sign in ((starts, 1), (ends, -1)):
        for time, chosen in each.items():
            changes[day * PER_DAY + time].append(sign * chosen)
    return works, start, end


def add_person(model, person, rest, changes):
    days = [add_day(model, person, day, changes) for day in range(7)]
    works = [day[0] for day in days]
    model.add_linear_constraint(sum(works), *person["days"])
    model.add_linear_constraint(sum(end - start for _, start, end in days), *person["hours"])
    earliest = model.new_int_var(0, PER_DAY - 1, "")
    for day, (working, start, end) in enumerate(days):
        model.add_linear_constraint(start - earliest, 0, person["spread"]).only_enforce_if(working)
        tomorrow, next_start, _ = days[(day + 1) % 7]
        if person["spread"] + person["length"][1] + rest > PER_DAY:
            model.add(PER_DAY + next_start - end >= rest).only_enforce_if(working, tomorrow)
    if person["together"]:
        pairs = [model.new_bool_var("") for _ in range(7)]
        for day, pair in enumerate(pairs):
            model.add_bool_and(~works[day], ~works[(day + 1) % 7]).only_enforce_if(pair)
        model.add_bool_or(pairs)
    return days


def legal_week(person, rest, seed):
    """For one person alone, as `add_person` lays it out."""
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    days = add_person(model, person, rest, defaultdict(list))
    solver.parameters.num_workers, solver.parameters.random_seed = 1, seed
    solver.parameters.initial_polarity = solver.parameters.POLARITY_RANDOM  # to spread the starts
    assert solver.solve(model) == cp_model.OPTIMAL
    return [[solver.value(each) for each in day] for day in days]


def add_first_roster(model, weeks, team):
    """As a hint, outside the time limit. Without one it finds no roster for 120 people."""
    fixed, solver = model.clone(), cp_model.CpSolver()
    for seed, person in enumerate(team["people"]):
        week = legal_week(person, team["rest"], seed)
        for day, values in zip(weeks[person["name"]], week, strict=True):
            for each, value in zip(day, values, strict=True):
                fixed.add(each == value)
    assert solver.solve(fixed) == cp_model.OPTIMAL
    for variable in map(model.get_int_var_from_proto_index, range(len(model.proto.variables))):
        model.add_hint(variable, solver.value(variable))


def main():
    team, model, changes = json.load(sys.stdin), cp_model.CpModel(), defaultdict(list)
    weeks = {p["name"]: add_person(model, p, team["rest"], changes) for p in team["people"]}
    on_shift, level = [], 0
    for period in range(PERIODS + PER_DAY):
        on_shift.append(model.new_int_var(0, len(weeks), ""))
        model.add(on_shift[-1] == level + sum(changes[period]))
        level = on_shift[-1]
    cost = sum(on_shift)
    for needs, charge in ((team["required"], SHORT), (team["minimum"], BELOW_MINIMUM)):
        for period, need in enumerate(needs):
            missing = model.new_int_var(0, need, "")
            model.add(sum(on_shift[period::PERIODS]) + missing >= need)
            cost += charge * missing
    model.minimize(cost)
    add_first_roster(model, weeks, team)

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = float(sys.argv[1])
    solver.parameters.num_workers = max(os.cpu_count(), 8)  # fewer would leave out its LNS
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    shifts = [
        {
            "name": name,
            "day": DAYS[day],
            "start": f"{solver.value(start) // 2:02d}:{solver.value(start) % 2 * 30:02d}",
            "hours": solver.value(end - start) / 2,
        }
        for name, days in (weeks.items() if found else ())
        for day, (works, start, end) in enumerate(days)
        if solver.value(works)
    ]
    print(json.dumps({"shifts": shifts}))


if __name__ == "__main__":
    main()
