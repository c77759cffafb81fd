"""What a parameter is, and the table of them all."""

from collections.abc import Callable
from typing import Generic, TypeVar

_Number = TypeVar("_Number", int, float)

LARGE = 1 << 50


class Parameter(Generic[_Number]):
    """A number that steers the search. Any value in its range gives right answers.

    `small` lists values with which a tiny model reaches the code that a large one does.
    """

    def __init__(
        self,
        default: _Number,
        low: _Number,
        high: _Number,
        reason: str,
        small: tuple[_Number, ...] = (),
    ) -> None:
        self.default: _Number = default
        self.low: _Number = low
        self.high: _Number = high
        self.value: _Number = default
        self.small: tuple[_Number, ...] = small
        self.reason = reason

    def __set_name__(self, section: type, name: str) -> None:
        self.name = f"{section.__name__.lower()}.{name}"
        TABLE[self.name] = self

    def __get__(self, section: object, owner: type) -> _Number:
        return self.value

    def __set__(self, section: object, value: _Number) -> None:
        self.set(value)

    def set(self, value: _Number) -> None:
        self.value = self._checked(value)
        for mirror in mirrors:
            mirror(self.name, value)

    def parse(self, text: str) -> _Number:
        try:
            value = type(self.default)(text)
        except ValueError:
            kind = "a whole number" if isinstance(self.default, int) else "a number"
            raise ValueError(f"{self.name} takes {kind}, not {text!r}") from None
        return self._checked(value)

    def _checked(self, value: _Number) -> _Number:
        if not self.low <= value <= self.high:
            raise ValueError(f"{self.name} must be in {self.low}..{self.high}, not {value}")
        return value


TABLE: dict[str, Parameter[int] | Parameter[float]] = {}
# Each hears of every change. That is how the C++ reads the same values.
mirrors: list[Callable[[str, float], None]] = []
