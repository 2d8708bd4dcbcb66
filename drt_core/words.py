"""Small pieces of English that messages share."""

import unicodedata
from collections.abc import Iterable
from functools import cache
from typing import Protocol


class _CarOrVan(Protocol):
    @property
    def is_van(self) -> bool: ...


def plural(noun: str) -> str:
    """Return the plural of one of the planner's nouns."""
    if noun.endswith("y") and noun[-2] not in "aeiou":
        return f"{noun[:-1]}ies"
    return f"{noun}s"


def agreeing(number: float, one: str, several: str | None = None) -> str:
    """Return the form that goes with this number: a noun, or a verb such as "is" or "are"."""
    return one if number == 1 else several or plural(one)


def counted(number: int, noun: str, several: str | None = None) -> str:
    """Return a number with its noun, such as "1 party" or "1,200 parties"."""
    return f"{number:,} {agreeing(number, noun, several)}"


def vehicle_noun(cars: Iterable[_CarOrVan]) -> str:
    """Return what one of these is called: "car", "van", or for a mix of both "vehicle"."""
    kinds = {car.is_van for car in cars}
    if True not in kinds:
        return "car"
    return "vehicle" if False in kinds else "van"


def spelled(number: int) -> str:
    """Return a small number as the word that starts a sentence."""
    words = "No One Two Three Four Five Six Seven Eight Nine Ten Eleven Twelve".split()  # noqa: SIM905
    return words[number] if number < len(words) else f"{number:,}"


def listed(names: Iterable[str], most: int = 6) -> str:
    """Return 'A, B and C', cut to 'A, B and 4 more' when long."""
    items = list(names)
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} more"]
    return f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else "".join(items)


def money(amount: float, currency: str, sign: str = "", cents: bool | None = None) -> str:
    """Return an amount as English writes it: €12.50, CHF 12.50, ¥1,250 or 12.50 zł.

    Unless `cents` says otherwise, amounts from 100 on are whole. `sign="+"` marks a change.
    """
    before, after, decimals = _notation(currency.strip())
    if not (abs(amount) < 99.995 if cents is None else cents):
        decimals = 0
    number = f"{amount:{sign}z,.{decimals}f}"
    digits = number.lstrip("+-")
    return f"{number.removesuffix(digits).replace('-', '−')}{before}{digits}{after}"


@cache
def _notation(currency: str) -> tuple[str, str, int]:
    """Return what stands before and after a currency's amounts, and their decimals."""
    from babel import numbers  # slow to import, and most commands name no money

    symbol, decimals = currency, 2
    if is_code := numbers.is_currency(code := currency.upper()):
        symbol = numbers.get_currency_symbol(code, "en")
        decimals = numbers.get_currency_precision(code)
    if symbol and unicodedata.category(symbol[-1]) == "Sc":
        return symbol, "", decimals
    if is_code:
        return f"{symbol}\N{NO-BREAK SPACE}", "", decimals
    return "", f"\N{NO-BREAK SPACE}{symbol}" if symbol else "", decimals


def duration(minutes: float) -> str:
    hours, rest = divmod(round(minutes), 60)
    if not hours:
        return f"{rest} min"
    return f"{hours} h {rest:02} min" if rest else f"{hours} h"


def sentence_case(text: str) -> str:
    """Return the text with a capital first. Unlike `str.capitalize`, it leaves names alone."""
    return text[:1].upper() + text[1:]
