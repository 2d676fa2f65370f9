"""The end that most chains share: values put in, look-ups, a little arithmetic, the exact result, ≈."""

import re
from collections.abc import Iterable
from math import isclose

import sympy
from sympy import Basic, Expr

from reliexam.derivation import rules
from reliexam.derivation.chain import Chain
from reliexam.derivation.guard_digits import rounded_parts
from reliexam.derivation.lookups import at_places, read_from_tables, tabulated_calls
from reliexam.derivation.rules import Rule, rule
from reliexam.errors import Refusal, VerificationError
from reliexam.formula import Known, NoValue, arrange, decimal, latex, resolve, unknowns, value
from reliexam.formula.numeric.cancellation import DOUBLE_BITS, lost_to_cancellation, precision
from reliexam.formula.numeric.compare import is_numerical
from reliexam.formula.numeric.evaluate import as_float
from reliexam.formula.print.numbers import is_simple_fraction
from reliexam.formula.tree import written as w
from reliexam.formula.tree.special import FAR_TAIL, NumericFunction
from reliexam.probability.tables import Z_PLACES
from reliexam.released import formerly_refused

LONGEST_NOTE = 13  # characters over a relation sign
DEEPEST_LOOKUP = 4  # a look-up may feed another: Φ(Φ⁻¹(p) + k)
SHORT_EXACT_FORM = 9  # nodes
FAMILIAR_DENOMINATOR = 12
MOST_LOST = 1e-10  # of a value, by writing its parts as decimals
SYMMETRY = rule("normal_symmetry", "symmetry of the normal density")
TABLE_ROUNDING = rule("table_rounding", "z rounded as in the table")
_UNWORKED = (sympy.Float, sympy.Integral, sympy.Limit, sympy.Sum, NumericFunction)


def substitution_rule(knowns: Iterable[Known]) -> Rule:
    """The rule for putting values in, with `p = 0.95` over the sign when that is short."""
    shown = [(latex(known), arrange(known.known)) for known in sorted(knowns, key=str)]
    note = r",\,".join(f"{name}={latex(number, small=True)}" for name, number in shown)
    visible = sum(
        len(latex(number, small=True)) + len(re.sub(r"\\\w+|\W|_", "", name)) + 2 for name, number in shown
    )
    fits = visible <= LONGEST_NOTE and not any(rounded_parts(number) for _, number in shown)
    return rules.SUBSTITUTION.marked(f"${note}$" if fits else "")


def as_number(formula: Basic) -> Expr:
    """An exact fraction where there is one, otherwise a float of 30 digits."""
    exact = resolve(formula)
    if exact.is_Number and exact is not sympy.nan:
        return exact
    try:
        return as_float(exact)
    except NoValue:
        raise Refusal(
            "this has no real value; look for a division by zero, or a logarithm or root of a negative number"
        ) from None


def _exactly(formula: Basic) -> Expr:
    """What `decimal` is given, so that it can tell an exact 2 from 2 + 10⁻²⁰."""
    number = as_number(formula)
    return number if is_numerical(value(formula)) else resolve(formula)


def _is_plain(part: Basic) -> bool:
    _, bare = w.signed(part)
    if isinstance(bare, w.Ratio):
        return all(isinstance(p, w.Numeral) and p.text.isdigit() for p in bare.args)
    return isinstance(bare, w.Numeral | w.Rounded) or bare.is_Atom


def _has_decimals(formula: Basic) -> bool:
    return any(
        isinstance(p, w.Rounded) or (isinstance(p, w.Numeral) and "." in p.text) for p in w.visible(formula)
    )


def _shown(number: Expr, source: Basic) -> Expr:
    """Decimals lead to a decimal: 2.92/0.85 is not written 292/85."""
    is_familiar = number.is_Rational and max(number.q, abs(number.p) // 10) <= FAMILIAR_DENOMINATOR
    as_decimal = not number.is_Rational or (_has_decimals(source) and not is_familiar)
    return decimal(number) if as_decimal else arrange(number)


def _worked_out(part: Basic) -> Expr:
    if unknowns(value(part)):  # they cancel against another part
        return part
    if isinstance(part, w.Minus) and as_number(part.args[0]) >= 0:
        return w.Minus(_worked_out(part.args[0]))
    return part if _is_plain(part) else _shown(_exactly(part), part)


def _by_symmetry(part: Basic) -> Expr | None:
    """Tables of Φ start at zero."""
    if w.is_call(part, "Phi") and isinstance(z := part.operands[0], w.Minus):
        return w.Terms(1, w.Minus(w.Call("Phi", z.args[0]))) if _is_plain(z) else None
    return None


def _as_lower_tail(part: Basic) -> Expr | None:
    """Far out, 1 − Φ(z) is Φ(−z): the decimals of Φ(z) would be a row of nines."""
    if not isinstance(part, w.Terms) or len(part.args) != 2 or not isinstance(part.args[1], w.Minus):
        return None
    one, call = part.args[0], part.args[1].args[0]
    if not (_is_plain(one) and value(one) == 1 and w.is_call(call, "Phi")):
        return None
    z = call.operands[0]
    return w.Call("Phi", w.Minus(z)) if _is_plain(z) and FAR_TAIL < as_number(z) < sympy.oo else None


def _round_z(chain: Chain) -> None:
    arguments = [call.operands[0] for call in tabulated_calls(chain.line) if call.text == "Phi"]
    rounded = {z: at_places(z, Z_PLACES) for z in arguments if as_number(z).is_finite}
    if any(as_number(z) != value(entry) for z, entry in rounded.items()):
        chain.rounds(rounded, TABLE_ROUNDING, "≈")
    elif fractions := {z: rounded[z] for z in rounded if not as_number(z).is_Integer and not _is_plain(z)}:
        chain.equals(w.rewrite(chain.line, fractions.get), rules.ARITHMETIC)


def _keeps_its_digits(line: Basic, above: Basic) -> bool:
    """Whether the line's rounded numbers still give the value; e⁹⁰ × (1 − 1.000000) does not."""
    if not any(isinstance(part, w.Minus) for part in w.visible(line)) or not isinstance(value(line), Expr):
        return True
    if value(line).is_Matrix or unknowns(value(line), value(above)):
        return True
    exact = as_number(above)
    try:
        return bool(not exact.is_finite or abs(as_number(line) - exact) <= MOST_LOST * abs(exact))
    except Refusal:  # a divisor has been rounded to zero
        formerly_refused()
        return False


def _cancels_to_zero(line: Basic) -> bool:
    """A double's last bits may still say how small a value is; those of a longer number mean zero."""
    lost = lost_to_cancellation(line) if (precision(line) or 0) > DOUBLE_BITS else 0
    return bool(lost and abs(as_number(line)) < lost)


def _with_worked_arguments(call: w.Call) -> w.Call:
    """A table is entered with a decimal: Φ(2.4), not Φ(12/5)."""
    worked = w.Call(call.text, *map(_worked_out, call.operands))
    return w.rewrite(worked, _fraction_as_decimal) if call.text == "Phi" else worked


def _look_up(chain: Chain, tables: bool) -> None:
    for _ in range(DEEPEST_LOOKUP):
        if tables:
            _round_z(chain)
        simpler = {call: _with_worked_arguments(call) for call in tabulated_calls(chain.line)}
        if not simpler:
            return
        chain.equals(w.rewrite(chain.line, simpler.get), rules.ARITHMETIC)
        if tables:
            chain.equals(w.rewrite(chain.line, _by_symmetry), SYMMETRY)
            read_from_tables(chain)
        else:
            chain.equals(w.rewrite(chain.line, _as_lower_tail), SYMMETRY)
            numbers = {call: decimal(_exactly(call)) for call in tabulated_calls(chain.line)}
            if not _keeps_its_digits(line := w.rewrite(chain.line, numbers.get), chain.line):
                return
            chain.equals(line, rules.NUMERICAL)


def _fraction_as_decimal(part: Basic) -> Expr | None:
    """Beside a rounded number, 39/98 is written as a decimal too."""
    return decimal(value(part)) if isinstance(part, w.Ratio) and _is_plain(part) else None


def _one_level_of_arithmetic(line: Basic) -> Basic:
    """`a × (b + c)` with its operands worked out: the line that a reader wants before the result."""
    if isinstance(line, w.Items):
        return line.func(line.args[0], *map(_one_level_of_arithmetic, line.operands))
    if w.is_call(line, "exp", "sqrt", "ln", "Gamma", "min", "max"):
        return w.Call(line.text, *map(_worked_out, line.operands))
    if isinstance(line, w.Minus):
        return w.Minus(_one_level_of_arithmetic(line.args[0]))
    if isinstance(line, w.Terms | w.Factors | w.Times | w.Ratio | w.Power) and len(line.args) <= 8:
        worked = line.func(*map(_worked_out, line.args))
        is_decimal = rounded_parts(worked) and not isinstance(line, w.Power)
        return w.rewrite(worked, _fraction_as_decimal) if is_decimal else worked
    return line


def _exact_form(exact: Expr, line: Basic) -> Expr | None:
    """The exact result, if it is one that a teacher would write down after that line."""
    if exact.has(*_UNWORKED):
        return None
    # After decimals, neither 10/21 for 1/2.1 nor 2.4√6 helps the reader.
    contrived = any(map(is_simple_fraction, exact.atoms(sympy.Rational))) or exact.atoms(sympy.Pow)
    if _has_decimals(line) and contrived and not exact.is_Rational:
        return None
    form = _shown(exact, line) if exact.is_Rational else arrange(exact)
    return form if w.size(form) <= SHORT_EXACT_FORM and not rounded_parts(form) else None


def _finish_number(chain: Chain) -> Expr:
    exact, number = resolve(chain.value), as_number(chain.value)
    if isinstance(chain.line, w.Numeral) and not chain.line.text.endswith("%"):
        return exact  # a table's 0.2070 stays as it is
    form = _exact_form(exact, chain.line)
    if w.size(chain.line) > 6 and not tabulated_calls(chain.line):
        try:
            middle = _one_level_of_arithmetic(chain.line)
        except Refusal:  # a term is too small to write down, which the result need not be
            middle = chain.line
        # Rounded operands must not come before an exact result.
        if (form is None or not rounded_parts(middle)) and _keeps_its_digits(middle, chain.line):
            chain.equals(middle, rules.ARITHMETIC)
    shorter = form is not None and (w.size(form) < w.size(chain.line) or is_simple_fraction(exact))
    if _is_plain(chain.line) and exact.is_Rational and exact.q > 100:
        shorter = False  # 6/10000 need not pass through 3/5000
    if shorter and not rounded_parts(chain.line):
        chain.equals(form, rules.ARITHMETIC)
    chain.equals(decimal(_exactly(chain.value)), rules.ARITHMETIC)
    return exact if exact.is_Number or form is not None else number


def _finish_entries(chain: Chain) -> Expr:
    exact = resolve(chain.value)
    if isinstance(exact, sympy.MatrixBase):
        numbers = exact.applyfunc(as_number)
        chain.equals(numbers, rules.ARITHMETIC)
        return numbers
    entries = sympy.Tuple(*map(as_number, exact))
    all_exact = not rounded_parts(arrange(entries))
    if all_exact and any(map(is_simple_fraction, entries)) and not _has_decimals(chain.line):
        chain.equals(entries, rules.ARITHMETIC)
    elif w.size(chain.line) > 8 * len(entries):
        chain.equals(_one_level_of_arithmetic(chain.line), rules.ARITHMETIC)
    opening = chain.line.text if isinstance(chain.line, w.Items) else "["
    chain.equals(w.Items(opening, *(decimal(_exactly(entry)) for entry in exact)), rules.ARITHMETIC)
    return entries


def conclude(chain: Chain, tables: bool) -> Expr:
    """Finish the chain and return its value. A formula keeps its known symbols; a number has none."""
    general = chain.value
    if chain.line.has(w.UNDEFINED):
        chain.equals(general, rules.DEFINITION)
    if knowns := chain.line.atoms(Known):
        chain.put_in(rule=substitution_rule(knowns))
    exact = resolve(general)
    if exact.free_symbols:
        simpler = arrange(exact)
        no_less_exact = len(rounded_parts(simpler)) <= len(rounded_parts(chain.line))
        if knowns and no_less_exact and w.size(simpler) < w.size(chain.line):
            chain.equals(simpler, rules.ARITHMETIC)
        return general
    if _cancels_to_zero(chain.line):
        return chain.equals(0, rules.ARITHMETIC).value
    _look_up(chain, tables)
    if isinstance(exact, sympy.Tuple | sympy.MatrixBase):
        return _finish_entries(chain)
    found = _finish_number(chain)
    # Each step is allowed the rounding of its decimals; together they must still give the exact value.
    is_exact = not tables and not is_numerical(exact)
    if is_exact and not isclose(as_number(found), as_number(exact), rel_tol=1e-8):
        raise VerificationError(f"{latex(chain.head)} has lost its digits on the way to {latex(chain.line)}")
    return found
