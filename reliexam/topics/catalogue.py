"""The model types, constructors and queries that a spec can use.

Each is one typed, documented function in any module under `topics`. Its signature gives the validation
and the schema (`derivation.arguments`), and its docstring `reliexam queries` and the reference page:

    @query
    def median(work: Work, lifetime: Lifetime, /) -> Result:
        '''The time by which half of the units have failed.'''

Queries may share a name if their models differ. A trailing underscore is dropped from a name: `from_`.
"""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar, get_type_hints

from reliexam.topics.discovery import Register

F = TypeVar("F", bound=Callable[..., Any])


@dataclass(frozen=True)
class Entry:
    name: str
    function: Callable[..., Any]
    takes_work: bool = False
    binds: str = ""  # a key whose own keys become symbols in the model's other formulas

    @cached_property
    def parameters(self) -> dict[str, inspect.Parameter]:
        """By the name that users type, with their annotations evaluated."""
        hints = get_type_hints(self.function, include_extras=True)
        declared = list(inspect.signature(self.function).parameters.values())[self.takes_work :]
        return {p.name.rstrip("_"): p.replace(annotation=hints[p.name]) for p in declared}

    @property
    def topic(self) -> str:
        module = self.function.__module__.removeprefix(f"{__package__}.")
        return module.split(".")[0].replace("_", " ").strip()

    @property
    def description(self) -> str:
        return inspect.getdoc(self.function) or ""


MODELS = Register[Entry]("model_type")
CALLABLES = Register[list[Entry]]("query", "constructor")


def _add(function: F, takes_work: bool) -> F:
    name = function.__name__.rstrip("_")
    if name != name.lower():
        raise ValueError(f"a spec could never call {name}; name a query or a constructor in lower case")
    entries = CALLABLES.entered.setdefault(name, [])
    entries.append(Entry(name, function, takes_work))
    entries.sort(key=lambda entry: entry.function.__module__)
    return function


def query(function: F) -> F:
    """Register a function that writes on `work` and returns a `Result`, or just the value."""
    return _add(function, takes_work=True)


def constructor(function: F) -> F:
    """Register a function that makes a model inside a formula, such as `weibull(shape=2, scale=80)`."""
    return _add(function, takes_work=False)


def model_type(name: str, binds: str = "") -> Callable[[F], F]:
    """Register the function that builds `type: name`; its keyword arguments are the model's keys."""

    def register(function: F) -> F:
        MODELS.entered[name] = Entry(name, function, binds=binds)
        return function

    return register
