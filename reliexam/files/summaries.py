"""Totals and means under a column of data, which would pass for more observations."""

import re
from collections.abc import Sequence
from decimal import Decimal
from statistics import mean

from reliexam.files.cells import Cell, CellRow, is_number, is_observation, number_of, without_plus

FOOT = 50  # rows that are searched

_LABEL = re.compile(
    r"(grand|sub)?totals?|sum|mean|average|median|count|min(imum)?|max(imum)?|sd|stdev|stddev"
)
_STATISTIC = re.compile(
    r"""((the|sample|estimated|est|overall|arithmetic|observed|grand)\ )*
    ( mt[tb][fr] | avg | variance | (standard|std|st)\ ?(dev(iation)?|err(or)?)(\ [sp])? | b10(\ life)?
    | (total|sum|mean|average|avg|median|min|max)\ (of\ )?(all\ )?(test\ |operating\ |failure\ )?
      (times?|life|lifetimes?|hours|h|days|cycles|values?|failures|units|ttf|on\ test|to\ failure|\ )+
    | [xt]\ ?bar | characteristic\ life | weibull\ (shape|scale|beta|eta) | longest | shortest
    | total | sum | mean | average | median | failure\ rate | ttt | sample\ size | (number|no)\ of\ \w+
    | summe | gesamt | insgesamt | mittelwert | durchschnitt | standardabweichung | somme | moyenne
    | médiane | écart\ type | suma | soma | promedio | m[eé]dia | mediana | desvi(o|ación)\ \w+ | totale )""",
    re.VERBOSE,
)
_SYMBOL = re.compile(r"n|r|s|std|var|range|rate|failures|lambda|mu|sigma|[σ∑λμτ]|x̄")  # may also name a unit


def _words(text: str) -> str:
    return " ".join(re.sub(r"[(\[].*|[_.:*=<>←→-]", " ", text.casefold()).split())


def _shape(text: str) -> str:
    """`Fan 9` and `Fan 10` have one shape, and so have `A` and `B`."""
    return "A" if len(text) == 1 and text.isascii() and text.isalpha() else re.sub(r"\d+", "0", text)


def _label(row: CellRow, rows: Sequence[CellRow]) -> Cell | None:
    """The cell that names a statistic; a word that other rows have too, such as a load, does not."""
    first = next(cell for cell in row.cells if cell.text)
    for index, cell in enumerate(row.cells):
        words = _words(cell.text)
        named = _STATISTIC.fullmatch(words) or (cell is first and _SYMBOL.fullmatch(words))
        if named and sum(_shape(other.cell(index).text) == _shape(cell.text) for other in rows) == 1:
            return cell
    return None


def _stands_apart(above: Sequence[CellRow], row: CellRow, index: int) -> bool:
    """Whether the rows above follow a pattern that this one breaks."""
    if row.line > above[-1].line + 1 and above[-1].line - above[0].line == len(above) - 1:
        return True
    for i in range(len(above[0].cells)):
        shapes, text = {_shape(other.cell(i).text) for other in above}, row.cell(i).text
        is_odd_label = i < index and len(shapes) == 1 and _shape(text) not in shapes
        if i != index and "" not in shapes and (not text or is_odd_label):
            return True
    return False


def _statistic(above: Sequence[CellRow], row: CellRow, index: int) -> str:
    """`sum` or `mean`, if the row's number is that of the numbers above it, to the digits that it has."""
    own = number_of(row.cell(index).text)
    known = [x for other in above if (x := number_of(without_plus(other.cell(index).text))) is not None]
    if own is None or len(known) < len(above) or len(set(known)) < 2:
        return ""
    margin = Decimal("0.5").scaleb(int(own.as_tuple().exponent))
    return next(
        (name for name, x in (("sum", sum(known)), ("mean", mean(known))) if abs(x - own) <= margin), ""
    )


def check_summaries(rows: Sequence[CellRow], index: int) -> None:
    """Refuses a summary in that column, whether a label, a formula or its value gives it away."""
    for place, row in enumerate(rows):
        first, own = next(cell for cell in row.cells if cell.text), row.cell(index)
        key, at_foot = _words(first.text).replace(" ", ""), place >= len(rows) - FOOT
        if _LABEL.fullmatch(key) and (at_foot or "total" in key) and is_number(own.text):
            label: Cell | None = first
        else:
            label = _label(row, rows) if at_foot and place and is_observation(own.text) else None
        if label:
            raise label.error(f"this row, '{label.text}', is a summary and not an observation; remove it")
        if own.summarises:
            raise own.error(
                "this row's formula is a summary of those above, and not an observation; remove it"
            )
    for place in range(max(len(rows) - 4, 2), len(rows)):
        above, row = rows[:place], rows[place]
        if _stands_apart(above, row, index) and (name := _statistic(above, row, index)):
            raise row.cell(index).error(
                f"{row.cell(index).text} is the {name} of the numbers above it, so this row looks like a"
                " summary; remove it or, if it is an observation, move it to the top of the data"
            )
