"""Numbers that are written inside a text, where a parser's rounding, carrying and padding show."""

from __future__ import annotations

import re

NUMERAL = re.compile(r"([0-9]+)(?:([.,])[0-9]+)?")
# Finer than any unit that code is likely to keep: just under a whole, recurring, and with no pattern.
FRACTIONS = ("9999999999", "3333333333", "2718281828", "0000000006", "5")
MOST_NUMERALS = 6


def with_other_numerals(text: str) -> list[str]:
    """The text with one of its numbers made finer, least, greatest or longer."""
    found = []
    for match in list(NUMERAL.finditer(text))[-MOST_NUMERALS:]:
        whole, point = match[1], match[2] or "."
        others = [whole + point + each for each in FRACTIONS]
        others += ["0" * len(whole), "9" * len(whole), f"0{whole}", whole + "9" * 17]
        found += [text[: match.start()] + each + text[match.end() :] for each in others]
    return found
