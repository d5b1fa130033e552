"""The flags that bring in an existing roster."""

from argparse import ArgumentParser, Namespace

from core.model.plan import Plan


def add_roster_flags(parser: ArgumentParser) -> None:
    pass


def with_roster_flags(plan: Plan, arguments: Namespace) -> Plan:
    return plan
