"""The plugin as shipped, in a real headless Neovim, against the real server."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support import ROOT

HERE = Path(__file__).parent
SCRIPTS = Path(sys.executable).parent
SPEC = "src/test/scala/kuplrg/Spec.scala"


@pytest.fixture
def neovim(tmp_path):
    """Run a Lua scenario in a folder with these files. neovim_driver.lua has its vocabulary."""

    def run(files, scenario, config=""):
        init = f"vim.opt.runtimepath:prepend([[{ROOT / 'neovim'}]])\n{config}"
        for name, text in {**files, "init.lua": init, "scenario.lua": scenario}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text, encoding="utf-8")
        path = os.pathsep.join([str(SCRIPTS), os.environ["PATH"]])
        nvim = shutil.which("nvim", path=path)
        assert nvim, "Neovim is missing: install the `dev` extra"
        homes = {f"XDG_{it}_HOME": str(tmp_path) for it in ("CONFIG", "DATA", "STATE", "CACHE")}
        done = subprocess.run(
            [nvim, "--headless", "-n", "-u", "init.lua", "-S", HERE / "neovim_driver.lua"],
            cwd=tmp_path,
            env={**os.environ, **homes, "PATH": path},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            timeout=240,
        )
        assert (done.returncode, done.stdout) == (0, "finished\n"), done.stderr
        assert "stack traceback" not in done.stderr

    return run


@pytest.mark.parametrize(
    ("name", "filetype", "source"),
    [
        ("a.ae", "ae", "6 * 7"),
        ("a.fae", "fae", "val n = 6; n * 7"),
        ("a.lfae", "lfae", "(n => n * 7)(6)"),
        ("과제 1.RFAE", "rfae", "def f(n) = n; f(6) * 7"),
        ("a.mfs", "minifsharp", "let n = 6 in n * 7"),
    ],
)
def test_each_language_has_an_inline_result_a_hover_and_a_diagnostic(
    neovim, name, filetype, source
):
    neovim(
        {name: source},
        f"""
        vim.cmd.edit("{name}")
        assert(vim.bo.filetype == "{filetype}" and vim.bo.commentstring == "// %s")
        see(inline_results, "1 ⇒ 42")
        press("f*K")
        see(hover, "42")
        press("A +<Esc>")
        see(errors, "syntax-error")
        press("A 1<Esc>")
        see(inline_results, "1 ⇒ 43")
        see_exactly(errors, "")
        """,
    )


def test_a_header_or_a_file_type_is_enough_and_one_server_serves_all(neovim):
    neovim(
        {"slide": "/* RFAE */\n7 - 2"},
        """
        vim.cmd.edit("slide")
        see(inline_results, "2 ⇒ 5")
        press(":enew<CR>:set filetype=ae<CR>i2 * 4<Esc>")
        see(inline_results, "1 ⇒ 8")
        assert(server_count() == 1)
        """,
    )


def test_a_buffer_that_was_hidden_during_its_run_comes_back_with_its_result(neovim):
    neovim(
        {"a.rfae": "def f(n) = if (n == 0) 7 else f(n - 1); f(2000000)", "b.ae": "1 + 1"},
        """
        vim.cmd("edit a.rfae | edit b.ae")
        see(inline_results, "⇒ 2")
        press("<C-^>")
        see(inline_results, "⇒ 7")
        """,
    )


def test_the_server_is_found_in_the_clone_when_it_is_not_on_the_path(neovim, tmp_path):
    shutil.copytree(ROOT / "neovim", tmp_path / "clone/neovim")
    (tmp_path / "clone/.venv").mkdir()
    (tmp_path / "clone/.venv/bin").symlink_to(SCRIPTS)
    neovim(
        {"a.ae": "1 + 1"},
        """
        vim.cmd.edit("a.ae")
        see(inline_results, "⇒ 2")
        """,
        config='vim.env.PATH = ""; vim.opt.runtimepath = { "clone/neovim", vim.env.VIMRUNTIME }',
    )


def test_a_selection_is_evaluated_after_wide_characters(neovim):
    neovim(
        {"a.rfae": "/* 한😀 */ val n = 5; 1000 + n * 21 + 3"},
        """
        vim.cmd.edit("a.rfae")
        see(inline_results, "⇒ 1108")
        press("f+wvf1:Cose212 evaluate<CR>")
        see(split("result"), "105")
        vim.keymap.set("x", "E", "<Cmd>Cose212 evaluate<CR>")
        press("0f;wvf2lE<Esc>")
        see(split("result"), " 1105")
        press(":Cose212 run<CR>")
        see(split("result"), "1108")
        press(":Cose212 evaluate<CR>")
        see(shown, "Select an expression first")
        press(":Cose212 rnu<CR>")
        see(shown, "`rnu` is not one of derive, desugar")
        """,
    )


def test_scoping_and_inline_results_can_be_switched(neovim):
    neovim(
        {"a.fae": "val x = 1; val f = y => x + y; val x = 10;\nf(5)"},
        """
        vim.cmd.edit("a.fae")
        see(inline_results, "2 ⇒ 6")
        press(":Cose212 scoping<CR>")
        see(inline_results, "2 ⇒ 15")
        press(":Cose212 inline<CR>")
        see_exactly(inline_results, "")
        """,
    )


def test_passing_can_be_switched(neovim):
    neovim(
        {"a.mfae": "var x = 1; (p => p = 2)(x);\nx"},
        """
        vim.cmd.edit("a.mfae")
        see(inline_results, "2 ⇒ 1")
        press(":Cose212 passing<CR>")
        see(inline_results, "2 ⇒ 2")
        """,
    )


def test_settings_reach_the_server(neovim):
    neovim(
        {"a.rfae": "def f(n) = if (n == 0) 0 else f(n - 1); f(5000)"},
        """
        vim.cmd.edit("a.rfae")
        see(function() return vim.inspect(vim.diagnostic.get(0)) end, "evaluation-limit")
        """,
        config='vim.lsp.config("cose212", { settings = { cose212 = { callLimit = 100 } } })',
    )


def test_the_derivation_and_the_desugared_form_open_in_splits_that_follow_edits(neovim):
    neovim(
        {"a.fae": "val x = 3;\nx * 2 + 1"},
        """
        vim.cmd.edit("a.fae")
        see(inline_results, "⇒ 7")
        code_action("derivation")
        see(split("derivation"), "⇒ 7")
        press(":Cose212 desugar<CR>")
        see(split("desugared"), "(3)")
        press("f3r4")
        see(split("derivation"), "⇒ 9")
        see(split("desugared"), "(4)")
        press(":edit!<CR>")
        see(split("derivation"), "⇒ 7")
        press("0f3r4")
        see(split("derivation"), "⇒ 9")

        press("j0vf2:Cose212 derive<CR>")
        see(function() return tostring(split("derivation")():find("⇒ 9")) end, "nil")
        see(split("derivation"), "x ↦ 4")
        press("ggO// moved down<Esc>j0f4r5")
        see(split("derivation"), "⇒ 10")
        assert(not split("derivation")():find("⇒ 11"))
        assert(#vim.api.nvim_list_wins() == 3)
        """,
    )


def test_markdown_starts_the_server_at_its_first_fence(neovim):
    neovim(
        {"notes.md": "# 강의\n\nval x = ;\n"},
        """
        vim.cmd.edit("notes.md")
        pause()
        assert(server_count() == 0)
        press("Go<CR>```rfae<CR>val base = 6 * 7;<CR>base + bsae<CR>```<Esc>")
        see_exactly(errors, "free-identifier: bsae")
        see(inline_results, "6 = 42")
        press("k0K")
        see(hover, "42")
        press("$")
        code_action("base")
        see(inline_results, "7 ⇒ 84")
        assert(vim.bo.formatexpr == "" and vim.bo.commentstring == "<!-- %s -->")
        """,
    )


def test_a_scala_test_has_values_and_a_fix(neovim):
    neovim(
        {
            "src/main/scala/kuplrg/FAE.scala": "package kuplrg",
            SPEC: 'class Spec extends SpecBase {\n  test(eval("val n = 2 + 3; n * n"), "24")\n}',
        },
        f"""
        vim.cmd.edit("{SPEC}")
        see(errors, "expectation-mismatch")
        see(inline_results, "2 ⇒ 25")
        press("jf*K")
        see(hover, "25")
        press("f4")
        code_action("25")
        see(text, '), "25")')
        see_exactly(errors, "")
        """,
    )


def test_only_markdown_with_our_fences_is_ours(neovim):
    neovim(
        {"fences.json": (HERE / "markdown_fences.json").read_text(encoding="utf-8")},
        """
        vim.cmd("noautocmd set filetype=markdown")
        for kind, texts in pairs(vim.json.decode(io.open("fences.json"):read("*a"))) do
          for _, markdown in ipairs(texts) do
            vim.api.nvim_buf_set_lines(0, 0, -1, false, vim.split(markdown, "\\n"))
            assert(require("cose212.buffers").is_ours(0) == (kind == "ours"), markdown)
          end
        end
        """,
    )


def test_a_missing_server_is_named_once_and_only_for_our_files(neovim):
    neovim(
        {"a.md": "# A", "src/main/scala/kuplrg/MiniPython.scala": "", SPEC: "", "a.ae": "1"},
        f"""
        vim.cmd.edit("a.md")
        vim.cmd.edit("{SPEC}")
        pause()
        assert(shown() == "")
        vim.cmd.edit("a.ae")
        vim.cmd.edit("b.fae")
        see(shown, "`no-such-server` was not found. Install it")
        assert(#messages == 1)
        vim.cmd.checkhealth("cose212")
        see(text, "ERROR The language server `no-such-server` was not found")
        """,
        config='vim.lsp.config("cose212", { cmd = { "no-such-server" } })',
    )


def test_health_and_help(neovim):
    neovim(
        {},
        """
        vim.cmd.checkhealth("cose212")
        see(text, "OK The server answers")
        vim.cmd.help("cose212-settings")
        assert(vim.api.nvim_get_current_line():find("SETTINGS"))
        """,
    )


def test_health_names_a_server_that_ends_at_once(neovim):
    neovim(
        {"ends.py": "raise SystemExit(3)"},
        """
        vim.cmd.checkhealth("cose212")
        see(text, "It ended with status 3")
        """,
        config=f'vim.lsp.config("cose212", {{ cmd = {{ [[{sys.executable}]], "ends.py" }} }})',
    )


SORT = """\
let rec insert x xs =
  match xs with
  | [] -> [x]
  | h :: t ->
    if x <= h then
      x :: xs
    else
      h :: insert x t in
let rec sort xs =
  match xs with
  | [] -> []
  | h :: t ->
    let rest = sort t in
    insert h rest
and total xs =
  match xs with
  | [] -> 0
  | h :: t -> h + total t
in
(sort [3; 1; 2], total [3; 1; 2])"""
DIGITS = """\
def digits(n) = sum =>
  if (n == 0) sum
  else {
    val last = n % 10;
    digits(n / 10)(sum + last)
  };
digits(2026)(0)"""


@pytest.mark.parametrize(
    ("name", "program", "result"),
    [("a.mfs", SORT, "20 ⇒ ([1; 2; 3], 6)"), ("a.rfae", DIGITS, "7 ⇒ 10")],
)
def test_a_program_typed_key_by_key_is_indented_and_so_is_a_flat_one(neovim, name, program, result):
    neovim(
        {},
        f"""
        local program = [==[{program}]==]
        local flat = program:gsub("\\n +", "\\n")
        vim.cmd.edit("{name}")
        see(function() return tostring(#vim.lsp.get_clients({{ bufnr = 0 }})) end, "1")
        press("i")
        for key in flat:gmatch(".") do
          press(({{ ["\\n"] = "<CR>", ["<"] = "<lt>" }})[key] or key)
        end
        press("<Esc>")
        see_exactly(text, program)
        see(inline_results, "{result}")
        press(":%left<CR>")
        see_exactly(text, flat)
        press("gg=G")
        see_exactly(text, program)
        """,
    )
