import pytest

from tests.studio.running import started


@pytest.fixture(scope="module")
def studio(tmp_path_factory):
    with started(tmp_path_factory.mktemp("studio")) as running:
        yield running
        running.process.terminate()
        assert running.process.stderr.read() == ""
