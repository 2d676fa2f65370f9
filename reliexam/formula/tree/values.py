"""From a written formula to the ordinary sympy expression that it stands for."""

import math
import operator
from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import lru_cache, reduce
from typing import Any

import mpmath
import sympy
from sympy import Basic, Expr

from reliexam.errors import Refusal, TooLarge
from reliexam.formula.tree import written as w
from reliexam.formula.tree.functions import FUNCTIONS
from reliexam.formula.tree.symbols import Known, known_values, unknowns

MOST_DIGITS = 100_000  # of any number
MOST_EXACT_DIGITS = 3_000  # longer fractions are carried as floats
CARRIED_DIGITS = 40
MOST_FLOAT_BITS = 3_300
HIGHEST_DEGREE = 500
LARGEST_POWER = 100_000
SMALL_SHARE = 1e-8

RELATIONS = {"=": sympy.Eq, "≠": sympy.Ne, "<": sympy.Lt, "≤": sympy.Le, ">": sympy.Gt, "≥": sympy.Ge}
CONNECTIVES = {"and": sympy.And, "or": sympy.Or}


def numeral_value(text: str) -> sympy.Rational:
    """The exact value of a typed number such as `0.95`, `1e-3` or `5%`."""
    digits = text.rstrip("%")
    if len(digits) > 400 or len(digits.lower().partition("e")[2].lstrip("+-0")) > 3:
        raise TooLarge(f"the number {text[:30]} is too large or too long to compute with")
    top, bottom = Decimal(digits).as_integer_ratio()
    return sympy.Rational(top, bottom * (100 if text.endswith("%") else 1))


def raised(base: Expr, exponent: Expr) -> Expr:
    """A power that is quick whatever its numbers: sympy would expand 0.999^10^6 and factor 81.9^2.1."""
    if isinstance(base, sympy.MatrixBase):
        if not exponent.is_Integer or abs(exponent) > 10_000:
            raise Refusal("a matrix can only be raised to a whole power of moderate size")
        return base**exponent
    if not exponent.is_Number or not exponent.is_finite:
        return base**exponent
    coefficient, rest = base.as_coeff_Mul()
    if coefficient in (0, 1, -1) or not coefficient.is_finite:
        return base**exponent
    if abs(exponent * sympy.log(abs(coefficient).evalf())) > MOST_DIGITS * math.log(10):
        raise TooLarge(f"a power with more than {MOST_DIGITS} digits is too large to compute")
    if coefficient.is_Rational and exponent.is_Rational:
        size = math.log10(max(abs(coefficient.p), coefficient.q))
        awkward_root = exponent.q > 1 and (exponent.q > 4 or size > 6 or (exponent.q > 2 and size > 1))
        if size * abs(exponent) > MOST_EXACT_DIGITS or (awkward_root and coefficient > 0):
            return coefficient.evalf(CARRIED_DIGITS) ** exponent * rest**exponent
    return base**exponent


def added(parts: Sequence[Expr]) -> Expr:
    """A sum in which a small float keeps its digits beside an exact number, as in 1 − 3.2 × 10⁻⁴⁵."""
    terms = [term for part in parts for term in sympy.Add.make_args(part)]
    floats = [term for term in terms if term.is_Float and term]
    exact = sum(term for term in terms if term.is_Rational)
    if not floats or not exact or (share := max(map(abs, floats)) / abs(exact)) > SMALL_SHARE:
        return sympy.Add(*parts)
    bits = min(x._prec for x in floats) - int(mpmath.mag(mpmath.mpf(share)))
    wide = {x: sympy.Float(x, precision=min(bits, MOST_FLOAT_BITS)) for x in floats}
    return sympy.Add(*(wide.get(term, term) for term in terms))


def has_constant_exponential(formula: Expr) -> bool:
    """As e^76.568 in a sum of symbols, whose sign sympy would seek in a polynomial of degree 9571."""
    constants = (power.args[0] for power in formula.atoms(sympy.exp))
    return bool(formula.free_symbols) and any(x.is_Rational and abs(x.p) > HIGHEST_DEGREE for x in constants)


def _has_long_fraction(expression: Expr) -> bool:
    factors = (term.as_coeff_Mul()[0] for term in expression.atoms(sympy.Mul) if term.has(sympy.log))
    return any(x.is_Rational and abs(x.p) > LARGEST_POWER for x in factors)


def _call(name: str, arguments: list[Expr]) -> Expr:
    function = FUNCTIONS.get(name)
    if function is None:
        raise Refusal(f"'{name}' is not a function that a formula can use here")
    if len(arguments) not in function.arguments:
        raise Refusal(f"{name}(...) takes {function.arguments.start} argument(s), not {len(arguments)}")
    if any(not isinstance(argument, Expr) or argument.is_Matrix for argument in arguments):
        raise Refusal(f"{name}(...) takes numbers or formulas, separated by commas")
    if name == "exp" and arguments[0].has(sympy.log) and arguments[0].is_number:
        coefficient, rest = arguments[0].as_coeff_Mul()
        if isinstance(rest, sympy.log):
            return raised(rest.args[0], coefficient)
        if _has_long_fraction(arguments[0]):  # sympy would raise each logarithm's argument to it
            return sympy.exp(arguments[0].evalf(CARRIED_DIGITS))
    if function.meaning is sympy.log and has_constant_exponential(arguments[0]):
        return sympy.log(arguments[0], evaluate=False)
    try:
        return function.meaning(*arguments)
    except (ValueError, TypeError, NotImplementedError, ZeroDivisionError) as error:
        raise Refusal(f"{name}(...) is not defined for these arguments") from error


def _arithmetic(node: Basic, parts: list[Any]) -> Expr:
    if not all(isinstance(part, Expr) for part in parts):
        raise Refusal("a list or a comparison cannot be used in arithmetic; pick one of its values")
    matrices = any(part.is_Matrix for part in parts)
    match node:
        case w.Terms():
            return reduce(operator.add, parts) if matrices else added(parts)
        case w.Minus():
            return -parts[0]
        case w.Ratio():
            return parts[0] / parts[1]
        case w.Power():
            return _call("exp", parts[1:]) if parts[0] is sympy.E else raised(*parts)
    return reduce(operator.mul, parts) if matrices else sympy.Mul(*parts)


def _decided(test: Basic) -> Basic:
    return test.func(*test.args) if isinstance(test, sympy.Rel) else test


@lru_cache(maxsize=20_000, typed=True)
def _value(node: Basic) -> Basic:
    match node:
        case w.Numeral():
            return numeral_value(node.text)
        case w.Rounded():
            return node.args[0]
        case w.Label() | w.Foreign():
            return _value(node.args[1])
        case w.Name() | w.Quoted() | w.Keyword():
            raise Refusal(f"'{node.text}' has no value here")
        case w.Call() if node.text in CONNECTIVES:
            return CONNECTIVES[node.text](*(_decided(_value(part)) for part in node.operands))
        case w.Call():
            return _call(node.text, [_value(part) for part in node.operands])
        case w.Items():
            return sympy.Tuple(*map(_value, node.operands))
        case w.Relation():
            return RELATIONS[node.text](*map(_value, node.operands), evaluate=False)
        case w.Grid():
            return sympy.ImmutableMatrix([list(_value(row)) for row in node.args])
        case w.Cases():
            return sympy.Piecewise(*((formula, _decided(test)) for formula, test in map(_value, node.args)))
        case w.Written():
            return _arithmetic(node, [_value(part) for part in node.args])
    return node.xreplace({part: _value(part) for part in node.atoms(w.Written)})


def value(formula: Any) -> Expr:
    """The evaluated sympy expression; lists become tuples, and known symbols stay symbols."""
    return _value(w.as_sympy(formula))


def put(formula: Any, values: Mapping[Basic, Any]) -> Expr:
    """The evaluated formula with these values for its symbols. Safe where `subs` can stall."""
    replacements = {key: value(item) for key, item in values.items()}

    def rebuilt(node: Basic) -> Basic:
        if node in replacements:
            return replacements[node]
        if not node.args or not node.has(*replacements):
            return node
        if isinstance(node, sympy.Limit | sympy.Integral | sympy.Sum | sympy.Product):
            return node.subs(replacements, simultaneous=True)
        if isinstance(node, sympy.MatrixBase):
            return node.applyfunc(rebuilt)
        parts = [rebuilt(part) for part in node.args]
        if isinstance(node, sympy.exp | sympy.Min | sympy.Max):
            return _call(type(node).__name__.lower(), parts)
        if node.is_Add:
            return added(parts)
        return raised(*parts) if node.is_Pow else node.func(*parts)

    return rebuilt(value(formula))


def resolve(formula: Any) -> Expr:
    """The evaluated formula with the number of every known symbol put in."""
    expression = value(formula)
    return put(expression, known_values(expression))


def named(name: str, formula: Any) -> Expr:
    """A number keeps its name in the working; a formula in unknowns stands for itself."""
    return formula if unknowns(value(formula)) else Known(name, resolve(formula))
