"""Failures that a user can mend. The command line prints the message and exits with `exit_status`."""


class CloudrenderError(Exception):
    """Base of every error that cloudrender raises on purpose."""

    exit_status = 3


class InputError(CloudrenderError):
    """A bad scene, argument or input file."""

    exit_status = 2


class MachineError(CloudrenderError):
    """The machine failed: no GL, a full disk, a dead encoder."""

    exit_status = 3
