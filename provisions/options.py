"""Choices that a code leaves to the engineer."""

import math
from collections.abc import Mapping, Sequence

from attrs import Factory, frozen

Setting = str | float | bool | None


@frozen
class Option:
    """One of `choices` if there are any, else a number `within` a range if one is set, else true or false."""

    name: str
    default: Setting
    help: str
    choices: Sequence[str] = ()
    within: tuple[float, float] | None = None
    aliases: Mapping[str, str] = Factory(dict)

    @property
    def expected(self) -> str:
        if self.choices:
            return "one of " + ", ".join(f'"{choice}"' for choice in self.choices)
        return f"a number from {self.within[0]:g} to {self.within[1]:g}" if self.within else "true or false"

    def accept(self, value: object) -> Setting:
        if self.choices:
            typed = str(value).strip().casefold()
            for choice in self.choices:
                if self.aliases.get(typed, typed).casefold() == choice.casefold():
                    return choice
        elif self.within:
            number = value if isinstance(value, int | float) and not isinstance(value, bool) else math.nan
            if self.within[0] <= number <= self.within[1]:
                return float(number)
        elif isinstance(value, bool):
            return value
        raise ValueError(f"expected {self.expected}, not {value!r}")
