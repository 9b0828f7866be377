"""One table of an input file, which knows its own key for error messages."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from attrs import Factory, frozen

from colcheck.errors import InputError
from colcheck.model import Spec
from colcheck.reading.quantities import quantity


@frozen
class Node:
    data: Spec
    path: str = ""
    warnings: list[str] = Factory(list)
    assumptions: list[str] = Factory(list)

    def __contains__(self, key: str) -> bool:
        return key in self.data

    def __getitem__(self, key: str) -> Any:
        if key not in self.data:
            raise self.error(key, "this key is missing")
        return self.data[key]

    def get(self, key: str, default: Any = None) -> Any:
        return self.data.get(key, default)

    def key(self, key: str) -> str:
        return ".".join(filter(None, [self.path, key]))

    def child(self, key: str) -> "Node":
        return Node(self.data.get(key, {}), self.key(key), self.warnings, self.assumptions)

    def children(self, key: str) -> list["Node"]:
        items = enumerate(self.data.get(key, ()), 1)
        return [Node(item, f"{self.key(key)}[{number}]", self.warnings, self.assumptions) for number, item in items]

    def error(self, key: str, problem: str) -> InputError:
        return InputError(problem, self.key(key))

    @contextmanager
    def blaming(self, key: str) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except ValueError as error:
            raise self.error(key, str(error)) from None

    def measure(self, key: str, kind: str, usual: tuple[float, float] | None = None) -> float:
        """A positive quantity. One outside the `usual` range is accepted, and named in a warning."""
        with self.blaming(key):
            value = quantity(self[key], kind)
        if value <= 0:
            raise self.error(key, f'expected a {kind} greater than zero, not "{self[key]}"')
        if usual and not usual[0] / 1e5 < value < usual[1] * 1e4:
            raise self.error(key, f'"{self[key]}" is not a possible value; check the number and its unit')
        if usual and not usual[0] <= value <= usual[1]:
            size = "small" if value < usual[0] else "large"
            self.warnings.append(
                f'{self.key(key)} = "{self[key]}" is suspiciously {size}; check the number and its unit.'
            )
        return value

    def optional(self, key: str, kind: str, usual: tuple[float, float] | None = None) -> float | None:
        return self.measure(key, kind, usual) if key in self else None

    def one_of(self, *keys: str, required: bool = True) -> str | None:
        given = [key for key in keys if key in self]
        if len(given) > 1:
            raise self.error(given[1], f"give either `{given[0]}` or `{given[1]}`, not both")
        if required and not given:
            raise self.error("", "expected one of the keys " + ", ".join(f"`{key}`" for key in keys))
        return given[0] if given else None

    def refuse(self, keys: str, reason: str) -> None:
        """An input is never accepted and then left unread."""
        for key in keys.split():
            if key in self:
                raise self.error(key, f"this key is not used {reason}")
