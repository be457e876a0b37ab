"""The installed commands on a Korean Windows. `.ci/windows` runs these under Wine."""

import locale
import subprocess
import sys
from pathlib import Path
from urllib.parse import quote

import pytest
from benchmarks.wire import EVERYTHING, Client

SCRIPTS = Path(sys.executable).parent

pytestmark = pytest.mark.skipif(sys.platform != "win32", reason="this is not Windows")


@pytest.fixture(autouse=True)
def homework(tmp_path, monkeypatch):
    assert locale.getencoding() == "cp949"
    monkeypatch.delenv("PYTHONUTF8", raising=False)
    (tmp_path / "과제 1").mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(SCRIPTS), prepend=";")
    return Path("과제 1")


def cmd(line):
    return subprocess.run(line, shell=True, stdin=subprocess.DEVNULL, capture_output=True)


def test_checking_and_fixing(homework):
    program = "val x = 6%s // 여섯\r\nx * 7\r\n"
    for name in ("답.fae", "둘.fae", "초안.fae"):
        (homework / name).write_bytes((program % "").encode("cp949"))
    Path(".gitignore").write_text("초안*", encoding="utf-8")
    found = cmd("lsp-check --jobs 2 --output-format concise")
    assert found.returncode == 1
    assert found.stdout.decode("cp949").startswith("과제 1\\답.fae:1:")
    assert b"Checked 2 files" in found.stdout
    assert "file=과제 1/답.fae," in cmd("lsp-check --output-format github").stdout.decode()
    assert cmd("lsp-check --diff").stdout.startswith("--- 과제 1/답.fae\t\n".encode())
    assert cmd('lsp-check --fix "과제 1\\*.fae"').returncode == 0
    assert (homework / "초안.fae").read_bytes() == (program % ";").encode("cp949")


def test_running_and_deriving(homework):
    (homework / "합.rfae").write_text("def f(n) = if (n == 0) 0 else 1 + f(n - 1); f(1000000)")
    (homework / "식.fae").write_text("(x => x + 1)(2)", encoding="utf-16")
    assert cmd('cose212 run "과제 1\\*.rfae"').stdout == b"1000000\r\n"
    assert cmd('cose212 run -l fae -e "(x => x + 1)(2)"').stdout == b"3\r\n"
    assert cmd('cose212 derive "과제 1\\*.fae" --output 나무.txt').returncode == 0
    assert "⊢" in Path("나무.txt").read_text(encoding="utf-8")


def test_memory_is_measured_now_and_not_at_the_peak():
    from cose212_interpreter.limits.process_size import resident_bytes

    block = b"x" * 200_000_000
    held = resident_bytes()
    del block
    assert held - resident_bytes() > 150_000_000


def test_an_editor_session(homework):
    (homework / "cose212.toml").write_text('ignore = ["unused-binding"] # 설정', encoding="cp949")
    # As VS Code spells it: a small drive letter, and an escaped colon.
    path = (homework / "답.fae").absolute().as_posix()
    document = {"uri": "file:///" + quote(path[0].lower() + path[1:])}
    client = Client([str(SCRIPTS / "cose212.exe"), "lsp"])
    client.send("initialized", {})
    text = "val spare = 1;\r\n/* 답 */ 6 * seven"
    item = {**document, "languageId": "fae", "version": 0, "text": text}
    client.send("textDocument/didOpen", {"textDocument": item})
    [finding] = client.diagnostics()["params"]["diagnostics"]
    assert finding["code"] == "free-identifier"
    assert finding["range"]["start"] == {"line": 1, "character": 12}

    change = {"range": finding["range"], "text": "7"}
    edited = {**document, "version": 1}
    client.send("textDocument/didChange", {"textDocument": edited, "contentChanges": [change]})
    params = {"textDocument": document, "range": EVERYTHING}
    # The server answers with no hints when its worker is slow to start.
    answers = (client.request("textDocument/inlayHint", params) for _ in range(30))
    assert "⇒ 42" in [hint["label"] for hint in next(filter(None, answers), [])]
    client.request("shutdown", None)
    client.send("exit", None)
    assert client.process.wait() == 0
    client.close()
