"""Small pieces of English that messages share."""

import unicodedata
from collections.abc import Iterable
from functools import cache


def counted(number: int, noun: str, plural: str | None = None) -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def spelled(number: int) -> str:
    """For the start of a sentence."""
    words = "No One Two Three Four Five Six Seven Eight Nine Ten Eleven Twelve".split()  # noqa: SIM905
    return words[number] if number < len(words) else f"{number:,}"


def listed(names: Iterable[str], most: int = 6) -> str:
    """'A, B and C', cut to 'A, B and 4 more' when long."""
    items = list(names)
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} more"]
    return f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else "".join(items)


def money(amount: float, currency: str, sign: str = "", cents: bool | None = None) -> str:
    """As English writes the currency: €12.50, CHF 12.50, ¥1,250 or 12.50 zł.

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
    """What stands before and after the number, and its decimals."""
    from babel import numbers  # slow to import, and most commands name no money

    symbol, decimals = currency, 2
    if is_code := numbers.is_currency(code := currency.upper()):
        symbol = numbers.get_currency_symbol(code, "en")
        decimals = numbers.get_currency_precision(code)
    if symbol and unicodedata.category(symbol[-1]) == "Sc":
        return symbol, "", decimals
    if is_code:
        return f"{symbol}\N{NO-BREAK SPACE}", "", decimals
    return "", f"\N{NO-BREAK SPACE}{symbol}" * bool(symbol), decimals


def duration(minutes: float) -> str:
    hours, rest = divmod(round(minutes), 60)
    return f"{hours} h {rest:02} min" if hours else f"{rest} min"


def sentence_case(text: str) -> str:
    """Unlike `str.capitalize`, it leaves names alone."""
    return text[:1].upper() + text[1:]
