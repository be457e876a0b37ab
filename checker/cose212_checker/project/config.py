"""`cose212.toml`, which the command line and the server share."""

import os
import re
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from cose212_checker.options import Options, codes_named, describe_unknown, narrow_codes
from cose212_checker.project.decoding import decode
from cose212_checker.project.ignore_patterns import IgnorePatterns
from cose212_parser.languages import Passing, Scoping
from cose212_parser.problems import quote

CONFIG_NAME = "cose212.toml"

_KEYS = ("select", "ignore", "exclude", "scoping", "passing", "call-limit")
# Where a space undoes `[a](b)`, `<a>` and a bare address.
_JOINT_OF_A_LINK = r"(?i)(?<=\])(?=\()|(?<=<)(?=\S)|(?<=:)(?=//)|(?<=\bwww)(?=\.)"


class ConfigError(Exception):
    """A `cose212.toml` that cannot be used. Its text names the file and the cause.

    Editors make links out of a notification's text, and the protocol has no way to escape it. So
    nothing in this text has the form of a link, whatever the file or its path holds.
    """

    def __init__(self, path: Path, reason: str) -> None:
        super().__init__(re.sub(_JOINT_OF_A_LINK, " ", " ".join(f"{path}: {reason}".splitlines())))
        self.path = path
        self.reason = reason


class Config(NamedTuple):
    path: Path | None = None
    """None where there is no `cose212.toml`."""
    options: Options = Options()
    exclude: IgnorePatterns | None = None

    def excludes(self, path: Path, *, is_folder: bool = False) -> bool:
        if self.path is None or self.exclude is None:
            return False
        try:
            parts = absolute(path).relative_to(self.path.parent).parts
        except ValueError:
            return False
        # As in git, nothing comes back from inside an excluded folder.
        return any(
            self.exclude.verdict(parts[:depth], is_folder or depth < len(parts))
            for depth in range(1, len(parts) + 1)
        )


def absolute(path: Path) -> Path:
    """Without `..`, but with its links, so that a linked file belongs where it was found."""
    return Path(os.path.normpath(path.absolute()))


def find_config(path: Path) -> Config:
    """The nearest `cose212.toml` at or above a file or folder, as it is on disk now."""
    start = absolute(path)
    for folder in (start, *start.parents):
        candidate = folder / CONFIG_NAME
        # Unlike `Path.is_file`, this is false in a folder that we may not enter.
        if os.path.isfile(candidate):  # noqa: PTH113
            try:
                return _parse(candidate, candidate.read_bytes())
            except OSError as error:
                raise ConfigError(candidate, f"cannot be read: {error.strerror}.") from None
            except ValueError as error:
                raise ConfigError(candidate, str(error)) from None
    return Config()


@lru_cache(maxsize=32)
def _parse(path: Path, content: bytes) -> Config:
    import tomllib

    try:
        table = tomllib.loads(decode(content)[0].replace("\r\n", "\n").replace("\r", "\n"))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise ValueError(f"not valid TOML: {error}.") from None
    for key in table:
        if key not in _KEYS:
            raise ValueError(describe_unknown("key", key, _KEYS))
    defaults = Options()
    options = Options(
        default_scoping=_scoping(table.get("scoping", defaults.default_scoping)),
        default_passing=_passing(table.get("passing", defaults.default_passing)),
        call_limit=_call_limit(table.get("call-limit", defaults.call_limit)),
    )
    select = codes_named(_strings(table, "select")) if "select" in table else None
    options = narrow_codes(options, select, codes_named(_strings(table, "ignore")))
    return Config(path, options, _exclude(_strings(table, "exclude")))


def _strings(table: dict[str, object], key: str) -> list[str]:
    value = table.get(key, [])
    if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
        example = "drafts/" if key == "exclude" else "unused-binding"
        raise ValueError(f'`{key}` must be a list of strings, such as ["{example}"].')
    return value


def _scoping(value: object) -> Scoping:
    if value not in ("static", "dynamic"):
        raise ValueError('`scoping` must be "static" or "dynamic".')
    return "dynamic" if value == "dynamic" else "static"


def _passing(value: object) -> Passing:
    if value not in ("value", "reference"):
        raise ValueError('`passing` must be "value" or "reference".')
    return "reference" if value == "reference" else "value"


def _call_limit(value: object) -> int:
    if type(value) is not int or value < 1:
        raise ValueError("`call-limit` must be a whole number above 0, such as 50_000_000.")
    return value


def _exclude(patterns: list[str]) -> IgnorePatterns | None:
    for pattern in patterns:
        ends_in_an_escape = (len(pattern) - len(pattern.rstrip("\\"))) % 2
        if pattern == "!" or ends_in_an_escape:
            raise ValueError(f"{quote(pattern)} in `exclude` is not a valid pattern.")
    lines = [re.sub(r"^(!?)\./", r"\1/", pattern).encode() for pattern in patterns]
    return IgnorePatterns(lines) if lines else None
