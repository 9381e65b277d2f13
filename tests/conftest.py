import pytest

from cloudrender.gl.gpu import Gpu


@pytest.fixture
def gpu():
    made = Gpu()
    yield made
    made.release()
