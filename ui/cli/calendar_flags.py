"""The flags for the week to plan, its holidays, and what else is uncertain."""

from argparse import ArgumentParser, Namespace

from core.model.plan import Plan


def add_calendar_flags(parser: ArgumentParser) -> None:
    pass


def with_calendar_flags(plan: Plan, arguments: Namespace) -> Plan:
    return plan
