"""A rule is written once: one expression gives the value over arrays of loads, and the printed formula."""

import ast
import warnings
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any, get_type_hints

import numpy as np
from attrs import evolve, frozen

from colcheck.provisions.clauses import Clause
from colcheck.provisions.dimensions import dimension_fault
from colcheck.provisions.expressions import on_arrays, returned_expression
from colcheck.provisions.units import Dimension, UnitSystem, dimension_of

if TYPE_CHECKING:
    from colcheck.provisions.calc import Calc


@frozen(eq=False, slots=False)
class Formula:
    """Arithmetic that no clause owns yet. `units` is set where it holds constants with dimensions."""

    symbol: str
    title: str
    expression: str
    arguments: dict[str, Dimension]
    result: Dimension
    units: UnitSystem | None = None
    metric: "Formula | None" = None
    _fault: str | None = None
    """What is wrong with its dimensions."""

    def __attrs_post_init__(self) -> None:
        vars(self)["__doc__"] = f"{self.title}.\n\n({', '.join(self.arguments)}): {self.symbol} = {self.expression}"

    def cite(self, clause: Clause) -> "Rule":
        """The rule that is this formula under a clause."""
        if not isinstance(clause, Clause):
            raise TypeError(f"the rule for {self.symbol} needs a clause, MECHANICS or ASSUMPTION")
        return Rule(self, clause)

    def or_metric(self, metric: "Formula") -> "Formula":
        """Use `metric` in place of this formula when the calculation is in SI units."""
        return evolve(self, metric=metric)

    @cached_property
    def is_test(self) -> bool:
        """Whether it gives true or false."""
        return isinstance(ast.parse(self.expression, mode="eval").body, ast.Compare | ast.BoolOp)

    def evaluate(self, values: tuple[Any, ...]) -> Any:
        """The value for arguments in N, mm and MPa, with no step kept."""
        if len(values) != len(self.arguments):
            raise TypeError(f"the rule for {self.symbol} takes {', '.join(self.arguments) or 'no arguments'}")
        inputs = [value if isinstance(value, np.ndarray) else np.float64(value) for value in values]
        if self.units:
            sizes = map(self.units.size, self.arguments.values())
            inputs = [_converted(value, size) for value, size in zip(inputs, sizes, strict=True)]
        # Both sides of a conditional are computed, so the side not taken may divide by zero.
        with np.errstate(all="ignore"):
            result = self._function(*inputs)
        if self.units and self.units.size(self.result) != 1:
            result = result * self.units.size(self.result)
        return result if isinstance(result, np.ndarray) and result.ndim else np.asarray(result).item()

    @cached_property
    def _function(self) -> Callable[..., Any]:
        return on_arrays(self.expression, list(self.arguments))


class _WithOwnDoc:
    """Gives instances a dictionary, so that help() on a rule shows that rule."""


@frozen(eq=False)
class Rule(_WithOwnDoc):
    """A formula with its clause. Call it with a `Calc` and its arguments."""

    formula: Formula
    clause: Clause

    def __attrs_post_init__(self) -> None:
        vars(self)["__doc__"] = f"{self.formula.__doc__}\n\nBasis: {self.clause.document} {self.clause.number}"

    def __call__(self, calc: "Calc", *values: Any) -> Any:
        """Apply the rule to numbers or arrays in N, mm and MPa, and note the step in `calc`."""
        return calc.apply(self, values)


def formula(symbol: str, *, units: UnitSystem | None = None) -> Callable[[Callable[..., Any]], Formula]:
    """Define arithmetic that several codes share. Each of them `.cite()`s its own clause."""

    def define(function: Callable[..., Any]) -> Formula:
        try:
            expression = returned_expression(function)
            hints = get_type_hints(function, include_extras=True)
            names = function.__code__.co_varnames[: function.__code__.co_argcount]
            arguments = {name: dimension_of(hints.get(name)) for name in names}
            result = dimension_of(hints.get("return"))
            if not function.__doc__:
                raise TypeError("it needs a one-line docstring, which the report prints as its title")
        except TypeError as error:
            raise TypeError(f"`{function.__name__}` cannot be a rule: {error}") from None
        # Contract 1 let such a rule through, so this is a warning here and a failure in the kit.
        if fault := dimension_fault(expression, arguments, result, units is not None):
            fault = f"the dimensions of `{function.__name__}` are wrong: {fault}"
            warnings.warn_explicit(fault, UserWarning, function.__code__.co_filename, function.__code__.co_firstlineno)
        title = function.__doc__.strip().splitlines()[0].rstrip(".")
        return Formula(symbol, title, ast.unparse(expression), arguments, result, units, fault=fault)

    return define


def rule(symbol: str, clause: Clause, *, units: UnitSystem | None = None) -> Callable[[Callable[..., Any]], Rule]:
    """Define a rule from a function of one `return`, whose annotations give the dimensions."""
    return lambda function: formula(symbol, units=units)(function).cite(clause)


def tidy(value: float) -> float:
    """Drop the rounding error of a unit conversion, so that 4000 psi is not 3999.9999999999995."""
    return float(f"{value:.13g}")


def _converted(value: Any, size: float) -> Any:
    return value / size if isinstance(value, np.ndarray) else np.float64(tidy(value / size))
