"""Whether a formula's terms agree in their dimensions, and give the dimension that it declares."""

import ast
from collections.abc import Mapping, Sequence
from math import isclose

from colcheck.provisions.expressions import replay
from colcheck.provisions.units import Dimension

_Powers = tuple[float, float] | None
"""Of force and of length. None fits any: it is zero, or holds a constant that has units."""
_PLAIN = (0.0, 0.0)


class _MismatchError(Exception):
    pass


def dimension_fault(
    expression: ast.expr, arguments: Mapping[str, Dimension], result: Dimension, constants_have_units: bool
) -> str | None:
    try:
        found = _Reader(arguments, constants_have_units).powers(expression)
    except _MismatchError as error:
        fault = str(error)
    else:
        if _fit(found, declared := (result.force, result.length)):
            return None
        fault = f"it gives {_named(found)}, but is declared as {_named(declared)}"
    return fault + ("" if constants_have_units else "; if a constant in it has units, name them with `units=`")


class _Reader:
    def __init__(self, arguments: Mapping[str, Dimension], constants_have_units: bool) -> None:
        self._arguments, self._constant = arguments, None if constants_have_units else _PLAIN

    def powers(self, node: ast.expr) -> _Powers:
        if isinstance(node, ast.Constant):
            return self._constant if node.value else None
        if isinstance(node, ast.Name):
            own = self._arguments.get(node.id)
            return (own.force, own.length) if own else _PLAIN
        if isinstance(node, ast.UnaryOp):
            return self.powers(node.operand)
        if isinstance(node, ast.List):
            return self._common(node, node.elts)
        if isinstance(node, ast.IfExp):
            self.powers(node.test)
            return self._common(node, [node.body, node.orelse])
        if isinstance(node, ast.BinOp):
            return self._arithmetic(node)
        if isinstance(node, ast.Call):
            return self._call(node)
        if isinstance(node, ast.Compare):
            self._common(node, [node.left, *node.comparators])
        for part in node.values if isinstance(node, ast.BoolOp) else ():
            self.powers(part)
        return _PLAIN

    def _arithmetic(self, node: ast.BinOp) -> _Powers:
        if isinstance(node.op, ast.Add | ast.Sub):
            return self._common(node, [node.left, node.right])
        left = self.powers(node.left)
        if isinstance(node.op, ast.Pow):
            self._require_plain(node.right)
            try:
                return _raised(left, float(replay(ast.unparse(node.right), {})))
            except (NameError, ArithmeticError, ValueError, TypeError):
                return self._require_plain(node.left)
        right = _raised(self.powers(node.right), 1 if isinstance(node.op, ast.Mult) else -1)
        return None if left is None or right is None else (left[0] + right[0], left[1] + right[1])

    def _call(self, node: ast.Call) -> _Powers:
        name = ast.unparse(node.func)
        if name in ("min", "max", "abs", "sqrt"):
            return _raised(self._common(node, node.args), 0.5 if name == "sqrt" else 1)
        if name == "interp":
            self._common(node, node.args[:2])
            return self._common(node, node.args[2:])
        for argument in node.args:
            self._require_plain(argument)
        return _PLAIN

    def _common(self, whole: ast.expr, parts: Sequence[ast.expr]) -> _Powers:
        known = [powers for powers in map(self.powers, parts) if powers is not None]
        for other in known[1:]:
            if not _fit(known[0], other):
                raise _MismatchError(f"`{ast.unparse(whole)}` mixes {_named(known[0])} with {_named(other)}")
        return known[0] if known else None

    def _require_plain(self, node: ast.expr) -> _Powers:
        powers = self.powers(node)
        if self._constant is not None and not _fit(powers, _PLAIN):
            raise _MismatchError(f"`{ast.unparse(node)}` must be a pure number, and is {_named(powers)}")
        return self._constant


def _raised(powers: _Powers, exponent: float) -> _Powers:
    return None if powers is None else (powers[0] * exponent, powers[1] * exponent)


def _fit(first: _Powers, second: _Powers) -> bool:
    return not (first and second) or all(isclose(a, b, abs_tol=1e-9) for a, b in zip(first, second, strict=True))


def _named(powers: _Powers) -> str:
    parts = (f"{unit}^{power:g}".removesuffix("^1") for unit, power in zip(("N", "mm"), powers or _PLAIN, strict=True))
    return " ".join(part for part in parts if not part.endswith(("^0", "^-0"))) or "a pure number"
