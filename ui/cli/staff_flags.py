"""The flag that brings in a staff list."""

from argparse import ArgumentParser, Namespace

from core.model.plan import Plan


def add_staff_flags(parser: ArgumentParser) -> None:
    pass


def with_staff_flags(plan: Plan, arguments: Namespace) -> Plan:
    return plan
