"""Decode bytes as text. Where the code page has to be guessed, name the other likely ones too."""

import codecs
import re
from contextlib import suppress
from typing import NamedTuple

from drt_core.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_WESTERN, _CENTRAL = "windows-1252", "windows-1250"
# Left to choose from all that it knows, a detector reads short tables as anything.
CODE_PAGES = {
    _WESTERN: "Western European",
    _CENTRAL: "Central European",
    "windows-1251": "Cyrillic",
    "koi8-r": "Cyrillic",
    "cp866": "Cyrillic",
    "windows-1253": "Greek",
    "gb18030": "Chinese",
    "big5hkscs": "Traditional Chinese",
    "cp932": "Japanese",
    "euc_jis_2004": "Japanese",
    "cp949": "Korean",
}
_MOST_READINGS = 5
_SAMPLE_BYTES, _SAMPLE_LETTERS = 20_000, 40
# Windows-1252 turns the letters of Central Europe into signs, or into letters rare in the West.
_NOT_WESTERN = re.compile("[£³¹¥¾¼¯Ÿ][a-zß-ÿ]|[a-zß-ÿ][£³¹¾¿Ÿ]")


class Decoded(NamedTuple):
    """A file's text, with the likely encodings if the encoding had to be guessed."""

    text: str
    encodings: tuple[tuple[str, str], ...] = ()  # as in a `Sheet`


def decode(content: bytes, source: str, encoding: str | None = None) -> Decoded:
    """Decode a file by `encoding`, by its byte order mark, as UTF-8, or else by a guess."""
    chosen = encoding or _marked(content)
    try:
        return Decoded(content.decode(chosen or "utf-8").removeprefix("\ufeff"))
    except LookupError:
        raise InputError(f"There is no encoding called {chosen!r}.") from None
    except ValueError:
        if chosen:
            raise InputError(
                f"{source} is not text in {chosen}. Name its encoding, or save it as UTF-8."
            ) from None
    _check_not_damaged_utf8(content, source)
    if not (readings := _readings(content)):
        raise InputError(f"{source} is not text. Name its encoding, or save it as UTF-8.")
    return Decoded(content.decode(readings[0][0]), readings)


def _marked(content: bytes) -> str | None:
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    if marked is None and content[:200].count(0) > 1:
        return "utf-16-le" if content[1:200:2].count(0) > content[:200:2].count(0) else "utf-16-be"
    return marked


def _check_not_damaged_utf8(content: bytes, source: str) -> None:
    """Raise `InputError` if the content is UTF-8 apart from a few stray bytes.

    Guessing a code page for it would turn all the other accents into nonsense.
    """
    text = content.decode(errors="replace")
    if len(text) - len(text.encode("ascii", "ignore")) > 4 * text.count("\ufffd"):
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise InputError(
            f"{source}, line {line}: a character is not UTF-8, as the rest is. Retype it."
        )


def _readings(content: bytes) -> tuple[tuple[str, str], ...]:
    """Return the encodings that fit, likeliest first, each with the same sample as it reads."""
    import chardet  # slow to import, and most tables are UTF-8

    cells = (c for c in re.split(rb'[\r\n,;\t"]+', content[:2_000_000]) if not c.isascii())
    words = b" ".join(dict.fromkeys(cells))[:_SAMPLE_BYTES] or re.sub(rb"[\0-~]+", b" ", content)
    found = chardet.detect_all(words, ignore_threshold=True, include_encodings=list(CODE_PAGES))
    # It answers with the smallest set that fits, such as Big5 for Big5-HKSCS.
    wider = {"big5": "big5hkscs", "euc_jp": "euc_jis_2004", "shift_jis": "cp932", "euc_kr": "cp949"}
    known = {codecs.lookup(name).name: name for name in CODE_PAGES} | wider
    ranked = [known.get(codecs.lookup(each["encoding"] or "ascii").name) for each in found]
    western = words.decode(_WESTERN, "replace")
    if _is_latin(western):  # between these two, a few names tell the detector little
        ranked.insert(0, _CENTRAL if _NOT_WESTERN.search(western) else _WESTERN)
    readings: dict[str, str] = {}  # by sample, since several pages may read it alike
    for name in dict.fromkeys(filter(None, [*ranked, *CODE_PAGES])):
        with suppress(ValueError):
            content.decode(name)
            readings.setdefault(words.decode(name, "ignore")[:_SAMPLE_LETTERS].strip(), name)
    return tuple((name, sample) for sample, name in readings.items())[:_MOST_READINGS]


def _is_latin(text: str) -> bool:
    """Whether the text looks like Latin script.

    Its accented letters come singly or in pairs among plain ones; other scripts come in runs.
    """
    runs = re.findall(r"[^\x00-\x7f]+", text)
    plain_letters = len(re.findall("[A-Za-z]", text))
    in_runs = sum(len(run) for run in runs if len(run) > 1)
    return (
        3 * in_runs < plain_letters + 2 * sum(len(run) == 1 for run in runs)
        and all(len(run) <= 3 for run in runs)
        and (in_runs < 2 * len(runs) or bool(re.search(r"[a-z][^\x00-\x7f]{2}", text)))
    )
