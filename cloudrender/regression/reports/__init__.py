"""The results of a run, written for people and for CI systems."""

GENERATOR = "cloudrender regression report"
"""Stands near the start of every report and error map, which is how a later run knows that it may replace one."""
