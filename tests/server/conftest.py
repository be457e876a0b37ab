from pathlib import Path

import pytest

from wire import COMMAND, start_editor


def pytest_addoption(parser):
    parser.addoption("--wasm", metavar="SERVER.MJS", help="test the server on WebAssembly instead")


def pytest_configure(config):
    config.addinivalue_line("markers", "only_on(host, because): a test of one host's own ways")
    if server := config.getoption("--wasm", None):
        COMMAND[:] = ["node", str(Path(server).resolve()), "--stdio"]


def pytest_runtest_setup(item):
    host = "wasm" if item.config.getoption("--wasm", None) else "native"
    if host == "wasm" and "start" not in item.fixturenames and "RawClient" not in vars(item.module):
        pytest.skip("it starts no server")
    for mark in item.iter_markers("only_on"):
        if mark.args[0] != host:
            pytest.skip(mark.kwargs["because"])


@pytest.fixture
async def start():
    """Starts real servers, and ends them after the test."""
    editors = []

    async def start_one(**options):
        editors.append(await start_editor(**options))
        return editors[-1]

    yield start_one
    for editor in editors:
        await editor.stop()


@pytest.fixture
async def editor(start):
    return await start()
