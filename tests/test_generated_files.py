"""What repeats the table of languages, or the version, outside the Python packages."""

import json
import re
from dataclasses import replace

import pytest
from scripts.generate import generated_files, stale_files

from cose212_parser.languages import FAE, LANGUAGES
from support import ROOT

MORE = [FAE, *(replace(FAE, name=name) for name in ("FAE-cps", "F1VAE", "FACE"))]


def test_no_generated_file_is_stale():
    assert not list(stale_files(list(LANGUAGES.values()))), "Run `python -m scripts.generate`."


def test_a_change_of_the_table_makes_files_stale():
    stale = stale_files([replace(FAE, name="NEW")])
    assert stale[ROOT / "neovim/ftplugin/fae.lua"] is None
    assert stale[ROOT / "neovim/ftplugin/new.lua"]
    assert "[new]" in stale[ROOT / "vscode-extension/package.json"]


def test_the_hook_takes_programs_and_their_hosts_but_no_portrait():
    hooks = generated_files(MORE)[ROOT / ".pre-commit-hooks.yaml"]
    pattern = re.search("files: (.*)", hooks)[1]
    ours = ["a.fae-cps", "b/a.F1VAE", "a.face", "a.md", "a.scala"]
    others = [".face", "home/.face", "a.fae.txt", "afae"]
    assert [name for name in ours + others if re.search(pattern, name)] == ours


@pytest.mark.parametrize("header", ["/* fae */", "// FAE-cps", "(* F1VAE (dynamic scoping) *)"])
def test_a_header_chooses_one_language_in_vscode(header):
    manifest = json.loads(generated_files(MORE)[ROOT / "vscode-extension/package.json"])
    *ours, _scala = manifest["contributes"]["languages"]
    chosen = [each["id"] for each in ours if re.search(each["firstLine"], header)]
    assert chosen == [header.split()[1].lower()]
