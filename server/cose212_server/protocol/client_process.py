"""Whether the client is still there."""

import asyncio
import os
import sys

if sys.platform == "win32":
    import _winapi

_SECONDS_BETWEEN_CHECKS = 1


async def wait_for_end_of(process: int) -> None:
    """A process that we cannot see, as from inside a container, is never taken for dead."""
    if not _is_alive(process):
        await asyncio.Event().wait()
    while _is_alive(process):
        await asyncio.sleep(_SECONDS_BETWEEN_CHECKS)


def _is_alive(process: int) -> bool:
    if sys.platform == "win32":
        # There `os.kill(process, 0)` would send a Ctrl-C.
        try:
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, process)
        except OSError:
            return False
        try:
            return _winapi.WaitForSingleObject(handle, 0) == _winapi.WAIT_TIMEOUT
        finally:
            _winapi.CloseHandle(handle)
    try:
        os.kill(process, 0)
    except PermissionError:
        return True
    except (OSError, OverflowError):
        return False
    return True
