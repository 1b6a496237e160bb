"""Counts, shares and lists, put into words."""

from powerparts._numbers import typeset


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def percent(share: float, digits: int = 2) -> str:
    """It never rounds a share that falls short of the whole up to 100%."""
    text = typeset(100 * share, digits)
    return "over 99%" if text == "100" and share < 1 else f"{text}%"


def signed_percent(share: float) -> str:
    sign = "+" if share > 0 else ""
    return f"{sign}{typeset(100 * share, 2)}%"


def listed(items: list[str]) -> str:
    return f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else items[0]


def sentence(words: str) -> str:
    return f"{words[0].upper()}{words[1:]}."
