"""Errors that a user can act on."""

import inspect
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from difflib import get_close_matches
from traceback import walk_tb

_HOSTS = ("colcheck", "numpy", "attr", "attrs", "pluggy")
_MOST_ERRORS = 50


class InputError(ValueError):
    """Bad input, with the file, the key and what was expected."""

    def __init__(self, problem: str, key: str = "", source: str = "") -> None:
        super().__init__(problem, key, source)
        self.problem, self.key, self.source = problem, key, source

    def __str__(self) -> str:
        return ": ".join(filter(None, [self.source, self.key, self.problem]))

    def within(self, source: str) -> "InputError":
        """The same error, placed in this file unless it names one already."""
        return InputError(self.problem, self.key, self.source or source)


class InputErrors(InputError):
    """All that is wrong with a file. Its own `problem` and `key` are those of the first."""

    def __init__(self, errors: Sequence[InputError]) -> None:
        super().__init__(errors[0].problem, errors[0].key, errors[0].source)
        self.args, self.errors = (errors,), errors

    def __str__(self) -> str:
        return "\n".join(self.lines())

    def lines(self) -> list[str]:
        hidden = len(self.errors) - _MOST_ERRORS
        return [*map(str, self.errors[:_MOST_ERRORS]), *[f"and {hidden} more errors"] * (hidden > 0)]

    def within(self, source: str) -> InputError:
        return InputErrors([error.within(source) for error in self.errors])


def together(errors: Iterable[InputError]) -> InputError:
    each = [own for error in errors for own in (error.errors if isinstance(error, InputErrors) else [error])]
    distinct = list({(own.key, own.problem): own for own in each}.values())
    return distinct[0] if len(distinct) == 1 else InputErrors(distinct)


def nearest(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the likeliest right one, and the choices if they are few."""
    choices = {choice.casefold(): choice for choice in known}
    close = get_close_matches(word.casefold()[:100], choices, 1, 0.5)
    hint = f'; did you mean "{choices[close[0]]}"?' if close else "."
    return hint + (f" Expected one of: {', '.join(choices.values())}" if 0 < len(choices) <= 20 else "")


def unknown_load(name: str, known: Sequence[str], key: str = "load") -> InputError:
    return InputError(f'there is no load "{name}"{nearest(name, known[:2000])}', key)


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


def located(error: BaseException) -> BaseException:
    """With the plugin's file and line noted on it, since a traceback does not survive the way from another process."""
    for frame, line in walk_tb(error.__traceback__):
        module, file = frame.f_globals.get("__name__", ""), frame.f_code.co_filename
        package = module.partition(".")[0]
        is_host = package in _HOSTS or package in sys.stdlib_module_names or file.startswith("<") or not module
        if module.startswith("colcheck.plugins") or module == "__main__" or not is_host:
            vars(error)["plugin_line"] = f"{file}, line {line}"
    if isinstance(error, SyntaxError) and error.filename:
        vars(error)["plugin_line"] = f"{error.filename}, line {error.lineno}"
    return error


def described(error: BaseException, code: type | None = None) -> str:
    """A plugin's error, with its last line that ran; failing that, the line of its class."""
    where = vars(located(error)).get("plugin_line")
    if where is None and code is not None:
        with suppress(OSError, TypeError):
            where = f"{inspect.getfile(code)}, line {inspect.getsourcelines(code)[1]}"
    return f"{type(error).__name__}: {error}" + (f" ({where})" if where else "")
