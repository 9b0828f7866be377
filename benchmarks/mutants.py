"""Small faults in the source, and how to plant one in a running process.

mutmut rewrites function bodies, which a rule may not have, and cosmic-ray starts the whole test command for each
fault. A rule's expression or a function's code is swapped in place here, so a fault costs one fork.
"""

import ast
import copy
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

from colcheck.provisions import Formula

_ARITHMETIC = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult, ast.Pow: ast.Mult}
_LOGIC = {ast.BitAnd: ast.BitOr, ast.BitOr: ast.BitAnd, ast.And: ast.Or, ast.Or: ast.And}
_OPPOSITE = [(ast.Lt, ast.GtE), (ast.Gt, ast.LtE), (ast.Eq, ast.NotEq), (ast.In, ast.NotIn), (ast.Is, ast.IsNot)]
_BOUNDARY = [(ast.Lt, ast.LtE), (ast.Gt, ast.GtE)]
_TWINS = [("min", "max"), ("minimum", "maximum"), ("argmin", "argmax"), ("nanmin", "nanmax"), ("any", "all")]
_TWINS += [("at_least", "at_most"), ("where", "unless")]
Change = tuple[str, ast.AST]


@dataclass(frozen=True)
class Mutant:
    module: ModuleType
    owner: ast.ClassDef | None
    unit: ast.stmt
    """The function or assignment that holds the fault."""
    old: Any
    new: ast.AST
    kind: str
    line: int

    @property
    def path(self) -> str:
        return str(self.module.__file__)

    @property
    def formula(self) -> Formula | None:
        return formula_of(self.module, self.unit)

    def __str__(self) -> str:
        old, new = (ast.unparse(node).split("\n")[0][:80] for node in (self.old, self.new))
        return f"{'/'.join(Path(self.path).parts[-2:])}:{self.line} {self.kind}: {old}  ->  {new}"

    def plant(self, functions: Sequence[FunctionType], formulas: Sequence[Formula]) -> None:
        """`functions` and `formulas` are all those that are alive."""
        unit: Any = ast.fix_missing_locations(copy.deepcopy(self.unit, {id(self.old): self.new}))
        if own := self.formula:
            for formula in (formula for formula in formulas if formula.arguments is own.arguments):
                object.__setattr__(formula, "expression", ast.unparse(unit.body[-1].value))
                vars(formula).pop("_function", None)
        elif isinstance(unit, ast.FunctionDef):
            holder = copy.copy(self.owner)
            if holder:
                holder.body = [unit]
            code = _code_named(compile(ast.Module([holder or unit], []), self.path, "exec"), unit.name)
            for function in functions:
                if _place(function.__code__) == _place(code):
                    function.__code__ = code
        else:
            self._assign(unit)

    def _assign(self, unit: ast.Assign) -> None:
        home, assigned = getattr(self.module, self.owner.name) if self.owner else self.module, dict[str, Any]()
        exec(compile(ast.Module([unit], []), self.path, "exec"), {**vars(self.module), **vars(home)}, assigned)
        for name, value in assigned.items():
            importers = [] if self.owner else [m for m in modules() if getattr(m, name, None) is getattr(home, name)]
            for holder in (home, *importers):
                setattr(holder, name, value)


def modules() -> list[ModuleType]:
    return [module for name, module in sys.modules.items() if name.startswith("colcheck") and module.__file__]


def formula_of(module: ModuleType, unit: ast.stmt) -> Formula | None:
    item = getattr(module, unit.name, None) if isinstance(unit, ast.FunctionDef) and unit.decorator_list else None
    item = getattr(item, "formula", item)
    return item if isinstance(item, Formula) else None


def mutants_of(module: ModuleType) -> Iterator[Mutant]:
    for top in ast.parse(Path(str(module.__file__)).read_text(encoding="utf-8")).body:
        owner = top if isinstance(top, ast.ClassDef) else None
        for unit in owner.body if owner else [top]:
            roots = (
                unit.body if isinstance(unit, ast.FunctionDef) else [unit.value] if isinstance(unit, ast.Assign) else []
            )
            is_rule = bool(formula_of(module, unit))
            for node in (node for root in roots for node in _walk(root)):
                for kind, new in _changes(node, is_rule):
                    yield Mutant(module, owner, unit, node, new, kind, getattr(node, "lineno", unit.lineno))


def _walk(node: ast.AST) -> Iterator[ast.AST]:
    yield node
    for field, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST) and field not in ("annotation", "returns"):
                yield from _walk(child)


def _changes(node: ast.AST, is_rule: bool) -> Iterator[Change]:
    match node:
        case ast.Constant(bool(value)):
            yield "truth", ast.Constant(not value)
        case ast.Constant(int(value) | float(value)):
            may_count = isinstance(value, int) and value < 10 and not is_rule
            yield "constant", ast.Constant(value + 1 if may_count else float(f"{value * 1.15:.4g}") or 0.1)
        case ast.BinOp(op=op) | ast.BoolOp(op=op) | ast.AugAssign(op=op) if type(op) in (_ARITHMETIC | _LOGIC):
            yield "operator", _with(node, op=(_ARITHMETIC | _LOGIC)[type(op)]())
        case ast.UnaryOp(operand=operand) | ast.Call(ast.Name("abs") | ast.Attribute(attr="abs"), [operand]):
            yield "sign or negation dropped", operand
        case ast.Compare(ops=ops):
            for kind, pairs in (("comparison", _OPPOSITE), ("boundary", _BOUNDARY)):
                for place, op in enumerate(ops):
                    for other in _partners(type(op), pairs):
                        yield kind, _with(node, ops=[*ops[:place], other(), *ops[place + 1 :]])
        case ast.Call(ast.Name(name) as function, arguments):
            for other in _partners(name, _TWINS):
                yield "opposite function", _with(node, func=_with(function, id=other))
            if name in ("min", "max") and len(arguments) > 1:
                for rest in _each_dropped(arguments):
                    yield "bound dropped", _with(node, args=rest) if len(rest) > 1 else rest[0]
        case ast.Call(ast.Attribute(attr=name) as function) if ast.unparse(function) != "np.where":
            for other in _partners(name, _TWINS):
                yield "opposite function", _with(node, func=_with(function, attr=other))
        case ast.Expr(ast.Call() | ast.Yield() | ast.YieldFrom() as value):
            nothing = ast.Pass() if isinstance(value, ast.Call) else ast.Expr(ast.YieldFrom(ast.Tuple([], ast.Load())))
            yield "statement dropped", nothing
        case ast.Assign([ast.Name()], ast.Tuple(items) as value) | ast.NamedExpr(_, ast.Tuple(items) as value):
            for rest in _each_dropped(items):
                yield "item dropped", _with(node, value=_with(value, elts=rest))


def _with(node: ast.AST, **fields: Any) -> ast.AST:
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed


def _partners(item: Any, pairs: Sequence[tuple[Any, Any]]) -> list[Any]:
    return [pair[pair[0] == item] for pair in pairs if item in pair]


def _each_dropped(items: list[ast.expr]) -> list[list[ast.expr]]:
    return [items[:place] + items[place + 1 :] for place in range(len(items))]


def _place(code: CodeType) -> tuple[str, int, str]:
    return code.co_filename, code.co_firstlineno, code.co_name


def _code_named(code: CodeType, name: str) -> CodeType:
    pending = [code]
    while pending[0].co_name != name:
        pending += [inner for inner in pending.pop(0).co_consts if isinstance(inner, CodeType)]
    return pending[0]
