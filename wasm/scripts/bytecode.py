"""Runs in Pyodide, since bytecode fits one version of Python. It halves the time of a boot."""

import marshal
from collections.abc import Iterable
from importlib.util import MAGIC_NUMBER
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

# No flags, and no time or size of a source to compare with.
_HEADER = MAGIC_NUMBER + bytes(12)


def pack(target: Path, files: Iterable[tuple[str, bytes]]) -> None:
    with ZipFile(target, "w") as archive:
        for name, content in sorted(files):
            if name.endswith(".py"):
                code = compile(content, name, "exec", dont_inherit=True)
                name, content = f"{name}c", _HEADER + marshal.dumps(code)
            archive.writestr(ZipInfo(name), content, ZIP_DEFLATED)


def main(packages: Path, out: Path) -> None:
    paths = [path for path in packages.rglob("*") if path.is_file()]
    pack(out / "packages.zip", [(str(it.relative_to(packages)), it.read_bytes()) for it in paths])
    with ZipFile(next(Path("/lib").glob("python*.zip"))) as library:
        pack(out / "python_stdlib.zip", [(name, library.read(name)) for name in library.namelist()])


main(Path("/packages"), Path("/out"))
