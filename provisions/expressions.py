"""The small subset of Python in which rules are written: reading it, running it on arrays, and replaying it."""

import ast
import linecache
import math
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, reduce
from typing import Any

import numpy as np


def interp(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    """Straight lines through the points, flat beyond both ends."""
    return float(np.interp(x, xs, ys))


_MATHS = ("sqrt", "log", "exp", "sin", "cos", "tan", "pi")
_ON_NUMBERS = {name: getattr(math, name) for name in _MATHS} | {"min": min, "max": max, "abs": abs, "interp": interp}
_ON_ARRAYS = {name: getattr(np, name) for name in (*_MATHS, "abs", "interp", "where")} | {
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "all": lambda *values: reduce(np.logical_and, values),
    "any": lambda *values: reduce(np.logical_or, values),
}
_NODES = (
    *(ast.BinOp, ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow, ast.UnaryOp, ast.USub),
    *(ast.Compare, ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Eq, ast.BoolOp, ast.And, ast.Or, ast.IfExp),
    *(ast.Call, ast.Name, ast.Constant, ast.List, ast.Load),
)


def returned_expression(function: Callable[..., Any]) -> ast.expr:
    """The one expression that a rule's function returns."""
    code = function.__code__
    linecache.checkcache(code.co_filename)
    source = "".join(linecache.getlines(code.co_filename, function.__globals__))
    definition = _definitions(source).get(code.co_firstlineno)
    if definition is None:
        raise TypeError("its source cannot be read; define it with `def` in a file or a notebook cell")
    body = definition.body[1:] if ast.get_docstring(definition) else definition.body
    if len(body) != 1 or not isinstance(body[0], ast.Return) or body[0].value is None:
        raise TypeError("its body must be a docstring and one `return`")
    _refuse_unprintable(body[0].value, code.co_varnames[: code.co_argcount])
    return body[0].value


def on_arrays(expression: str, arguments: Sequence[str]) -> Callable[..., Any]:
    tree = _ForArrays().visit(ast.parse(f"lambda {', '.join(arguments)}: {expression}", mode="eval"))
    function: Callable[..., Any] = eval(compile(ast.fix_missing_locations(tree), "<rule>", "eval"), dict(_ON_ARRAYS))
    return function


def replay(expression: str, inputs: Mapping[str, float]) -> Any:
    """Evaluate a printed step in plain Python, as a checker would."""
    return eval(_compiled(expression), {"__builtins__": {}, **_ON_NUMBERS}, dict(inputs))


def governing_branch(expression: str, inputs: Mapping[str, float]) -> str | None:
    """The bound or branch that gave the value, if the expression chooses between several."""
    whole = node = _parsed(expression)
    try:
        while True:
            if isinstance(node, ast.IfExp):
                node = node.body if replay(ast.unparse(node.test), inputs) else node.orelse
            elif isinstance(node, ast.Call) and ast.unparse(node.func) in ("min", "max"):
                choose = min if ast.unparse(node.func) == "min" else max
                node = choose(node.args, key=lambda argument: float(replay(ast.unparse(argument), inputs)))
            else:
                return None if node is whole else ast.unparse(node)
    except (ArithmeticError, ValueError, TypeError):
        return None


@lru_cache(maxsize=4096)
def _compiled(expression: str) -> Any:
    return compile(expression, "<step>", "eval")


@lru_cache(maxsize=1024)
def _parsed(expression: str) -> ast.expr:
    return ast.parse(expression, mode="eval").body


@lru_cache(maxsize=4)
def _definitions(source: str) -> dict[int, ast.FunctionDef]:
    found, pending = {}, list[ast.AST](ast.parse(source).body)
    while pending:
        node = pending.pop()
        if isinstance(node, ast.FunctionDef):
            found[min([node.lineno, *(decorator.lineno for decorator in node.decorator_list)])] = node
        for block in ("body", "orelse", "handlers", "finalbody"):
            pending += getattr(node, block, [])
    return found


def _refuse_unprintable(expression: ast.expr, arguments: Sequence[str]) -> None:
    for argument in arguments:
        if argument in _ON_ARRAYS:
            raise TypeError(f"`{argument}` is a function's name, and cannot be an argument")
    for node in ast.walk(expression):
        if isinstance(node, ast.Not):
            raise TypeError("a formula cannot print `not`; swap the branches, or turn the comparison round")
        if not isinstance(node, _NODES):
            raise TypeError(f"a formula cannot print {type(node).__name__}")
        if isinstance(node, ast.Name) and node.id not in arguments and node.id not in _ON_NUMBERS:
            raise TypeError(f"`{node.id}` is neither an argument nor one of {', '.join(_ON_NUMBERS)}")
        if isinstance(node, ast.Constant) and type(node.value) not in (int, float):
            raise TypeError(f"{node.value!r} is not a number")
        if isinstance(node, ast.Compare) and len(node.ops) > 1:
            raise TypeError("write a chain of comparisons with `and`")


class _ForArrays(ast.NodeTransformer):
    def visit_IfExp(self, node: ast.IfExp) -> ast.AST:
        return self._call("where", [node.test, node.body, node.orelse])

    def visit_BoolOp(self, node: ast.BoolOp) -> ast.AST:
        return self._call("all" if isinstance(node.op, ast.And) else "any", node.values)

    def _call(self, name: str, arguments: list[ast.expr]) -> ast.Call:
        return ast.Call(ast.Name(name, ast.Load()), [self.visit(argument) for argument in arguments], [])
