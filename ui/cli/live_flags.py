"""The flags for the agreement's period, its further targets and the week so far."""

from argparse import ArgumentParser, Namespace

from core.model.plan import Plan


def add_live_flags(parser: ArgumentParser) -> None:
    pass


def with_live_flags(plan: Plan, arguments: Namespace) -> Plan:
    return plan
