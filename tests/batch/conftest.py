import pytest

from tests.batch.collection import Traps


@pytest.fixture
def traps(tmp_path_factory, monkeypatch):
    traps = Traps(tmp_path_factory.mktemp("traps"))
    for name, value in traps.environment.items():
        monkeypatch.setenv(name, value)
    yield traps
    traps.release()
