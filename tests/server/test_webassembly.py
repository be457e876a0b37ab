"""What only the server on WebAssembly has: threads for workers, and a disk that is mounted."""

import asyncio
import sys

import psutil
import pytest

from wire import PATIENCE, RawClient, until

pytestmark = pytest.mark.only_on("wasm", because="it needs --wasm")

ENDLESS = "def f(n) = f(n); f(0)"
NO_LIMIT = {"callLimit": 10**15}


async def shows(file, *labels):
    async def is_shown():
        return await file.hints() == list(labels)

    await until(is_shown)


async def is_idle(process):
    before = sum(process.cpu_times()[:2])
    await asyncio.sleep(1)
    return sum(process.cpu_times()[:2]) - before < 0.03


async def test_an_edit_ends_a_loop_and_its_thread_serves_again(start):
    editor = await start(settings=NO_LIMIT)
    server = psutil.Process(editor.process.pid)
    file = editor.open("val a = 1 + 1; def f(n) = if (n == 0) 0 else f(n - 1); f(300000)", "rfae")
    await shows(file, "= 2", "⇒ 0")
    threads = {each.id for each in server.threads()}
    for _ in range(2):
        file.replace("300000", "-1")
        await shows(file, "= 2", "⇒ still running in f")
        assert "a = 2" in await file.hover_text("a =")
        assert not await is_idle(server)
        file.replace("-1", "300000")
        await shows(file, "= 2", "⇒ 0")
        await until(lambda: is_idle(server))
    assert {each.id for each in server.threads()} == threads


async def test_a_thread_that_has_grown_gives_its_memory_back(editor):
    server = psutil.Process(editor.process.pid)
    file = editor.open("let rec f n xs = f (n + 1) ((n, n, n, n) :: xs) in f 0 []", "minifsharp")
    await until(lambda: server.memory_info().rss > 900_000_000)
    file.rewrite("1 + 1")
    await shows(file, "⇒ 2")
    await until(lambda: server.memory_info().rss < 700_000_000)


async def test_a_long_list_is_freed(editor):
    """Pyodide 0.29 and later overflow JavaScript's stack here, and that thread is lost."""
    text = "let rec f n xs = if n = 0 then 7 else f (n - 1) (n :: xs) in f 1000000 []"
    await shows(editor.open(text, "minifsharp"), "⇒ 7")
    assert editor.messages == []


@pytest.mark.parametrize("ending", ["pipe closed", "client died", "exit"])
def test_the_process_ends_in_mid_run(ending):
    with RawClient() as client, RawClient(command=[sys.executable, "-c", "input()"]) as owner:
        client.initialize(processId=owner.process.pid, initializationOptions=NO_LIMIT)
        client.open(ENDLESS)
        client.request("textDocument/foldingRange", {"textDocument": {"uri": "untitled:a"}})
        if ending == "pipe closed":
            client.process.stdin.close()
        elif ending == "client died":
            owner.process.kill()
            owner.process.wait()
        else:
            client.send("exit")
        assert client.process.wait(PATIENCE) == 1


async def test_the_disk_is_read_through_links_and_as_it_is_now(editor, tmp_path):
    (tmp_path / "진짜").mkdir()
    (tmp_path / "link").symlink_to("진짜")
    config = tmp_path / "진짜/cose212.toml"
    config.mkdir()
    file = editor.open("val x = 1; 2", "fae", (tmp_path / "link/a.fae").as_uri())
    assert await file.codes() == ["unused-binding"]
    config.rmdir()
    config.write_text('ignore = ["unused-binding"]')
    file.replace("2", "3")
    assert await file.codes() == []
    config.write_text("ignore = 3")
    file.replace("3", "4")
    (complaint,) = await until(lambda: editor.messages)
    assert complaint.startswith(str(tmp_path / "link/cose212.toml"))
