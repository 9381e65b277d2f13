"""Gives a message and an exit status to the failures that are not faults of the program."""

from cloudrender.errors import CloudrenderError, InputError, MachineError

EXPECTED = (CloudrenderError, KeyboardInterrupt, OSError, MemoryError)


class Interrupted(CloudrenderError):
    exit_status = 130


def as_failure(error: BaseException) -> CloudrenderError:
    """For any of `EXPECTED`."""
    if isinstance(error, CloudrenderError):
        return error
    if isinstance(error, KeyboardInterrupt):
        return Interrupted("Interrupted.")
    if isinstance(error, MemoryError):
        return MachineError("Out of memory. A smaller output.size needs less.")
    if isinstance(error, OSError) and error.filename:
        is_bad_path = isinstance(error, PermissionError | FileNotFoundError | IsADirectoryError | NotADirectoryError)
        return (InputError if is_bad_path else MachineError)(f"{error.filename}: {error.strerror}")
    return MachineError(str(error))
