"""The server's start and end, its processes, and messages that no typed client would send."""

import subprocess
import sys
from importlib.metadata import version

import psutil
import pytest

from wire import PATIENCE, RawClient, until

ENDLESS = "def f(n) = f(n); f(0)"
NO_LIMIT = {"callLimit": 10**15}

with_processes = pytest.mark.only_on("native", because="test_webassembly.py has it for threads")


def workers_of(process):
    return [each for each in psutil.Process(process.pid).children(recursive=True) if lives(each)]


def lives(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_unknown_values_among_the_capabilities():
    unknown = {"valueSet": [999, "new"]}
    capabilities = {
        "general": {"positionEncodings": ["utf-7", "utf-8"]},
        "workspace": {"workspaceEdit": {"resourceOperations": ["new"], "failureHandling": "new"}},
        "textDocument": {
            "hover": {"contentFormat": ["html", "markdown"]},
            "completion": {"completionItemKind": unknown, "insertTextMode": 9},
            "documentSymbol": {"symbolKind": unknown, "tagSupport": unknown},
            "publishDiagnostics": {"tagSupport": unknown},
            "semanticTokens": {"formats": ["new"]},
        },
    }
    with RawClient("--stdio", "--clientProcessId=1") as client:
        answer = client.initialize(capabilities=capabilities, trace="new", rootUri=None)
        assert answer["result"]["capabilities"]["positionEncoding"] == "utf-8"
        assert answer["result"]["serverInfo"]["version"] == version("cose212-lsp")


def test_every_request_gets_an_answer():
    def error_of(answer):
        return answer["error"]["code"]

    with RawClient() as client:
        assert error_of(client.request("textDocument/hover", {})) == -32002
        client.initialize()
        assert error_of(client.request("textDocument/hover", {"position": 3})) == -32602
        assert error_of(client.request("textDocument/unheardOf", {})) == -32601
        client.write(b"{")
        assert error_of(client.response()) == -32700
        assert client.request("shutdown")["result"] is None
        assert error_of(client.request("shutdown")) == -32600
        client.send("exit")
        assert client.process.wait(PATIENCE) == 0


def test_exit_without_shutdown_is_a_failure():
    with RawClient() as client:
        client.initialize()
        client.send("exit")
        assert client.process.wait(PATIENCE) == 1


@with_processes
def test_a_stray_print_does_not_break_the_stream():
    noisy = (
        "from cose212_server import launch; from cose212_server.workspace import workspace;"
        "workspace.Workspace.open = lambda *_: print('Content-Length: noise', flush=True);"
        "launch.serve()"
    )
    with RawClient(command=[sys.executable, "-c", noisy]) as client:
        client.initialize()
        client.open("1")
        assert client.request("shutdown")["result"] is None


@with_processes
async def test_a_cancelled_command_stops_its_run():
    with RawClient() as client:
        client.initialize(initializationOptions=NO_LIMIT | {"evaluation": "never"})
        client.open(ENDLESS)
        run = {"command": "cose212.server.run", "arguments": [{"uri": "untitled:a"}]}
        client.send("workspace/executeCommand", run, id=7)
        await until(lambda: len(workers_of(client.process)) == 2)
        client.send("$/cancelRequest", {"id": 7})
        assert client.response()["error"]["code"] == -32800
        await until(lambda: len(workers_of(client.process)) == 1)


@with_processes
@pytest.mark.parametrize("ending", ["server killed", "pipe closed", "client died", "exit"])
async def test_no_process_remains_after_an_end_in_mid_run(ending):
    with RawClient() as client, RawClient(command=[sys.executable, "-c", "input()"]) as owner:
        client.initialize(processId=owner.process.pid, initializationOptions=NO_LIMIT)
        client.open(ENDLESS)
        await until(lambda: len(workers_of(client.process)) == 2)
        processes = [psutil.Process(client.process.pid), *workers_of(client.process)]
        if ending == "server killed":
            client.process.kill()
        elif ending == "pipe closed":
            client.process.stdin.close()
        elif ending == "client died":
            owner.process.kill()
            owner.process.wait()
        else:
            client.send("exit")
        await until(lambda: not any(map(lives, processes)))


@with_processes
async def test_the_server_answers_during_a_loop_and_an_edit_ends_it(start):
    editor = await start(settings=NO_LIMIT)
    file = editor.open("val a = 1 + 1; " + ENDLESS, "rfae")
    await until(lambda: len(workers_of(editor.process)) == 2)
    assert "a = 2" in await file.hover_text("a =")
    assert await editor.open("1 + 2", "ae").hints() == ["⇒ 3"]
    file.replace("f(n);", "n;")
    assert await file.hints() == ["= 2", "⇒ 0"]
    await until(lambda: len(workers_of(editor.process)) == 1)


@with_processes
async def test_a_worker_that_dies_is_replaced(editor):
    file = editor.open("1 + 2", "ae")
    assert await file.hints() == ["⇒ 3"]
    (worker,) = workers_of(editor.process)
    worker.kill()
    file.replace("2", "3")
    assert await file.hints() == ["⇒ 4"]


async def test_a_program_that_grows_without_end_meets_the_memory_limit(start):
    editor = await start(settings=NO_LIMIT)
    text = "let rec f n xs = f (n + 1) ((n, n, n, n, n, n, n, n) :: xs) in f 0 []"
    file = editor.open(text, "minifsharp")
    assert "memory" in (await file.diagnostic("evaluation-limit")).message
    file.rewrite("1 + 1")
    assert await file.hints() == ["⇒ 2"]


@with_processes
def test_the_worker_does_not_import_the_protocol():
    check = "import sys, cose212_server.worker_loop, cose212_server.features.show_derivation;"
    check += "sys.exit('pygls' in sys.modules or 'lsprotocol' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0


@with_processes
async def test_a_worker_that_has_grown_or_is_not_needed_ends(editor):
    assert await editor.open("1 + 2", "ae").hints() == ["⇒ 3"]
    (resident,) = workers_of(editor.process)
    long = editor.open("1 + " * 10_000 + "1", "ae")
    await until(long.hints)
    assert len(workers_of(editor.process)) == 2
    long.close()
    await until(lambda: workers_of(editor.process) == [resident])
    growing = editor.open("let rec p n = 2 * n :: p (2 * n) in p 1", "minifsharp")
    await until(lambda: not lives(resident))
    growing.rewrite("1 + 1")
    assert await growing.hints() == ["⇒ 2"]
