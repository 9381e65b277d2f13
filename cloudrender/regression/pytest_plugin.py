"""The pytest plugin. Every pytest run loads it, so it imports the rest only when a test asks for the fixture."""

from typing import TYPE_CHECKING

import pytest

if TYPE_CHECKING:
    from cloudrender.regression.fixture import ReferenceCheck


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("cloudrender", "image references")
    group.addoption("--cloudrender-update", action="store_true", help="Write the references that are missing or fail.")
    group.addoption(
        "--cloudrender-reports",
        default="renders/test-reports",
        metavar="DIR",
        help="Where each failure leaves an HTML report, from pytest's rootdir (default: %(default)s).",
    )


@pytest.fixture
def assert_matches_reference(request: pytest.FixtureRequest) -> "ReferenceCheck":
    """Compare an array, or a rendered scene (a path, a mapping or a loaded scene), with its stored reference."""
    from cloudrender.regression.fixture import ReferenceCheck

    return ReferenceCheck(request)
