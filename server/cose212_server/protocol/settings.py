"""The editor's settings, in the section `cose212`."""

from typing import Any, Literal, NamedTuple

SECTION = "cose212"

Channel = Literal["initialization", "notification", "request"]

_KEYS = ("inlineResults", "evaluation", "callLimit")


class Settings(NamedTuple):
    inline_results: bool = True
    evaluation: Literal["onType", "onSave", "never"] = "onType"
    call_limit: int | None = None
    """None leaves it to `cose212.toml`."""


class Channels:
    """Clients send settings in one of three ways, and mostly something empty in the other two."""

    def __init__(self) -> None:
        self._in_use: set[Channel] = set()

    def section(self, channel: Channel, given: object) -> dict[str, object] | None:
        """All of our settings, or None where this message says nothing of them."""
        is_named = isinstance(given, dict) and SECTION in given
        section = given[SECTION] if isinstance(given, dict) and is_named else given
        section = section if isinstance(section, dict) else {}
        if is_named or any(key in section for key in _KEYS):
            self._in_use.add(channel)
        return section if channel in self._in_use else None


def read_settings(given: dict[str, Any], current: Settings) -> tuple[Settings, list[str]]:
    """What is missing has its default. What is wrong stays as it is, and gets a complaint."""
    complaints, default = [], Settings()
    inline_results = given.get("inlineResults", default.inline_results)
    if not isinstance(inline_results, bool):
        complaints.append("inlineResults must be true or false")
        inline_results = current.inline_results
    evaluation = given.get("evaluation", default.evaluation)
    if evaluation not in ("onType", "onSave", "never"):
        complaints.append('evaluation must be "onType", "onSave" or "never"')
        evaluation = current.evaluation
    call_limit = given.get("callLimit", default.call_limit)
    if isinstance(call_limit, float) and call_limit.is_integer():
        call_limit = int(call_limit)
    if call_limit is not None and (type(call_limit) is not int or call_limit < 1):
        complaints.append("callLimit must be a whole number above 0, or null")
        call_limit = current.call_limit
    messages = [f"The setting {SECTION}.{complaint}." for complaint in complaints]
    return Settings(inline_results, evaluation, call_limit), messages
