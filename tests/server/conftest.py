import pytest

from wire import start_editor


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
