"""Read JSON from strangers: bounded, versioned, and with errors that name the line."""

import json
import re
from collections import Counter
from typing import Any

from drt_core.errors import InputError
from drt_core.limits import MAX_NESTING

_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[\]{}]')


def parse_json(content: bytes, source: str) -> Any:
    """Return a file's JSON, or raise an `InputError` that names `source` and the fault."""
    if not content.strip():
        raise InputError(f"{source} is empty.")
    try:
        text = content.decode(json.detect_encoding(content))
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{source}, line {line}: not UTF-8 text. Save it as UTF-8.") from None
    _check_nesting(text, source)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{source}, line {error.lineno}, column {error.colno}: not valid JSON ({error.msg})."
        ) from None
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    except ValueError:
        raise InputError(f"{source} holds a number with too many digits.") from None


def _check_nesting(text: str, source: str) -> None:
    depth = 0
    for token in _STRING_OR_BRACKET.finditer(text):
        mark = text[token.start()]
        depth += (mark in "[{") - (mark in "]}")
        if depth > MAX_NESTING:
            raise InputError(f"{source} is nested more than {MAX_NESTING} levels deep.")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {key[:40]!r} stands twice in one object.")
    return found


def check_format(document: Any, newest: str, source: str) -> None:
    """Refuse another kind of file, or a version past the `newest`, by its name."""
    kind, version = newest.split("/")
    if not isinstance(document, dict):
        raise InputError(f"{source} is not a {kind} file: it must hold one object, in {{ }}.")
    found = document.get("format")
    if found is None or found in [f"{kind}/{n}" for n in range(1, int(version) + 1)]:
        return
    newer = re.fullmatch(rf"{kind}/(\d{{1,9}})", str(found))
    if newer and int(newer[1]) > int(version):
        raise InputError(
            f"{source} has the format {found}, which is newer than this planner reads "
            f"({newest}). Update the planner to open it."
        )
    raise InputError(f"{source} has the format {str(found)[:40]!r}, but a {kind} file is needed.")
