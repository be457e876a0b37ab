"""The `cose212.toml` of an open file."""

from collections.abc import Callable
from pathlib import Path

from cose212_checker.project.config import Config, ConfigError, find_config

_last_good: dict[Path | None, Config] = {}


def config_of(path: Path, complain: Callable[[str], None]) -> Config:
    """While it is broken its last good settings hold, so that a typo there unsilences nothing."""
    try:
        config = find_config(path)
    except ConfigError as error:
        complain(str(error))
        return _last_good.get(error.path, Config())
    _last_good[config.path] = config
    return config
