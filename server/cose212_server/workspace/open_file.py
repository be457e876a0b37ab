"""A text that the client has opened. No other file is ever served."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from urllib.parse import unquote, urlparse

from lsprotocol import types

from cose212_checker.project.assignment import read_project
from cose212_checker.project.config import Config, ConfigError, find_config
from cose212_checker.project.file_types import file_type_of
from cose212_parser.languages import LANGUAGES, Passing, Scoping, language_of_path
from cose212_server.protocol.coordinates import Coordinates
from cose212_server.protocol.settings import Settings
from cose212_server.workers.host import Host
from cose212_server.workers.messages import Source
from cose212_server.workspace.revision import Revision

_last_good_config: dict[Path | None, Config] = {}


class OpenFile:
    def __init__(self, host: Host, item: types.TextDocumentItem) -> None:
        self.uri = item.uri
        self.version = item.version
        self.text = item.text
        self.is_saved = True
        self.scoping: Scoping | None = None
        self.passing: Passing | None = None
        """These two are what the user chose for this file, over its header."""
        self.revision: Revision | None = None
        """None for a file in which we have nothing to do."""
        self._host = host
        self._path = _path_of(host, item.uri)
        self._editor_id = str(getattr(item.language_id, "value", item.language_id)).lower()
        if self._path is None and self._editor_id not in LANGUAGES:
            by_extension = language_of_path(unquote(item.uri))
            self._editor_id = by_extension.id if by_extension else self._editor_id

    def edit(self, changes: Sequence[types.TextDocumentContentChangeEvent], encoding: str) -> None:
        for change in changes:
            if isinstance(change, types.TextDocumentContentChangePartial):
                start, end = Coordinates(self.text, encoding).span(change.range)
                self.text = self.text[:start] + change.text + self.text[end:]
            else:
                self.text = change.text
        self.is_saved = False

    @property
    def is_scala(self) -> bool:
        return self._path is not None and self._path.suffix.lower() == ".scala"

    def source(
        self, settings: Settings, complain: Callable[[str], None], opened: Iterable["OpenFile"]
    ) -> Source | None:
        """The text, with all else that decides its findings."""
        file_type = file_type_of(self._path, self.text, editor_id=self._editor_id)
        if file_type is None:
            return None
        config = _config_of(self._host, self._path, complain) if self._path else Config()
        options = config.options._replace(
            scoping=self.scoping,
            passing=self.passing,
            call_limit=settings.call_limit or config.options.call_limit,
        )
        if self._path and config.excludes(self._path):
            options = options._replace(codes=frozenset())
        project = None
        if self._path and file_type.host == "scala":
            project = read_project(
                self._path, {each._path: each.text for each in opened if each._path}
            )
        return Source(self.text, file_type, options, project)


def _config_of(host: Host, path: Path, complain: Callable[[str], None]) -> Config:
    """While it is broken its last good settings hold, so that a typo there unsilences nothing."""
    try:
        config = find_config(path)
    except ConfigError as error:
        complain(str(ConfigError(Path(host.name_of(error.path)), error.reason)))
        return _last_good_config.get(error.path, Config())
    _last_good_config[config.path] = config
    return config


def _path_of(host: Host, uri: str) -> Path | None:
    try:
        scheme, _, path, *_ = urlparse(uri)
    except ValueError:
        return None
    names_a_file = scheme == "file" and unquote(path).strip("/\\") and "\0" not in unquote(uri)
    return host.path_of(uri) if names_a_file else None
