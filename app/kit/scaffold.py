"""A new plugin: an installable package with a small working code."""

import re
import shutil
from importlib.resources import files
from pathlib import Path

from jinja2 import Template

from colcheck.errors import InputError
from colcheck.provisions.version import CONTRACT
from colcheck.reading.text import PathLike
from colcheck.registry import installed


def new_plugin(name: str, folder: PathLike | None = None) -> Path:
    """Write an installable package with a small working code, and return its folder."""
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9]*([-_.][A-Za-z0-9]+)*", name) or len(name) > 40:
        raise InputError(
            f'expected an id of letters, digits and hyphens that starts with a letter, such as "nzs3101", not "{name}"'
        )
    if installed().find(name):
        raise InputError(f'a code with the id "{name}" is installed already')
    target = Path(folder or name)
    if target.exists():
        raise InputError("this exists already, and is not overwritten", source=str(target))
    words = re.split("[-_.]", name)
    package = "_".join(["colcheck", *words]).lower()
    names = {
        "id": name,
        "package": package,
        "class_name": "".join(map(str.capitalize, words)) + "Code",
        "contract": CONTRACT,
    }
    layout = {
        "pyproject.toml": "pyproject.toml",
        "README.md": "README.md",
        "code.py": f"{package}/__init__.py",
        "cases.toml": f"{package}/cases.toml",
        "test_code.py": f"tests/test_{package}.py",
    }
    try:
        for template, destination in layout.items():
            source = files("colcheck.kit").joinpath(f"template/{template}.jinja").read_text(encoding="utf-8")
            (target / destination).parent.mkdir(parents=True, exist_ok=True)
            (target / destination).write_text(
                Template(source, keep_trailing_newline=True).render(names), encoding="utf-8"
            )
    except OSError as error:
        shutil.rmtree(target, ignore_errors=True)
        raise InputError(f"cannot be written: {error.strerror}", source=str(target)) from None
    return target
