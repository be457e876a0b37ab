"""What the server and its worker hold after many edits."""

import psutil

from benchmarks.measuring import row
from benchmarks.texts import FIRST_NUMBER, valid_program
from benchmarks.wire import Client


def report() -> None:
    client = Client()
    client.open(valid_program(200))
    edit(client, 100)
    before = megabytes(client)
    edit(client, 10_000)
    after = megabytes(client)
    row("growth over 10,000 edits", f"{after - before:9.1f} MB", after - before, 10)
    row("server and worker", f"{after:9.1f} MB", after, 120)
    client.close()


def edit(client: Client, times: int) -> None:
    """Each edit is checked. Every tenth is also run to its end and hovered over."""
    for count in range(1, times + 1):
        client.edit(0, FIRST_NUMBER, FIRST_NUMBER + 4, str(1000 + count % 9000))
        client.diagnostics()
        if count % 10 == 0:
            assert client.hints()
            assert client.hover(0, 5)


def megabytes(client: Client) -> float:
    server = psutil.Process(client.process.pid)
    return float(sum(each.memory_info().rss for each in [server, *server.children(True)]) / 1e6)
