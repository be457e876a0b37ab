"""The editor's settings, in the section `cose212`."""

from typing import Literal, NamedTuple

SECTION = "cose212"


class Settings(NamedTuple):
    inline_results: bool = True
    evaluation: Literal["onType", "onSave", "never"] = "onType"
    call_limit: int | None = None
    """None leaves it to `cose212.toml`."""


def read_settings(given: object, current: Settings) -> tuple[Settings, list[str]]:
    """What is missing or wrong stays as it is. Also gives a complaint for each wrong value."""
    if isinstance(given, dict):
        given = given.get(SECTION, given)
    if not isinstance(given, dict):
        return current, []
    complaints = []
    inline_results = given.get("inlineResults", current.inline_results)
    if not isinstance(inline_results, bool):
        complaints.append("inlineResults must be true or false")
        inline_results = current.inline_results
    evaluation = given.get("evaluation", current.evaluation)
    if evaluation not in ("onType", "onSave", "never"):
        complaints.append('evaluation must be "onType", "onSave" or "never"')
        evaluation = current.evaluation
    call_limit = given.get("callLimit", current.call_limit)
    if isinstance(call_limit, float) and call_limit.is_integer():
        call_limit = int(call_limit)
    if call_limit is not None and (type(call_limit) is not int or call_limit < 1):
        complaints.append("callLimit must be a whole number above 0, or null")
        call_limit = current.call_limit
    messages = [f"The setting {SECTION}.{complaint}." for complaint in complaints]
    return Settings(inline_results, evaluation, call_limit), messages
