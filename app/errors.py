"""Errors that a user can act on."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input, with the file, the key and what was expected."""

    def __init__(self, problem: str, key: str = "", source: str = "") -> None:
        super().__init__(problem, key, source)
        self.problem, self.key, self.source = problem, key, source

    def __str__(self) -> str:
        return ": ".join(filter(None, [self.source, self.key, self.problem]))

    def within(self, source: str) -> "InputError":
        return InputError(self.problem, self.key, self.source or source)


def nearest(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the likeliest right one, and the choices if they are few."""
    choices = {choice.casefold(): choice for choice in known}
    close = get_close_matches(word.casefold()[:100], choices, 1, 0.5)
    hint = f'; did you mean "{choices[close[0]]}"?' if close else "."
    return hint + (f" Expected one of: {', '.join(choices.values())}" if 0 < len(choices) <= 20 else "")


class PluginError(RuntimeError):
    """A code's rules gave something that cannot be used."""


class CallersError(Exception):
    """Carries an error of the caller's executor or callback, as its cause, past the guard round the plugins."""


@contextmanager
def callers_own() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        raise CallersError from error
