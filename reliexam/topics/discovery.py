"""Finding the module that registers a name without importing the others, which would double start-up."""

import glob
import importlib
import os
import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import TypeVar

T = TypeVar("T")

_REGISTRATION = re.compile(r'\n@(\w+)(?:\("(\w+)"[^\n]*)?\ndef (\w+?)_?\(')


@cache
def _modules() -> dict[str, list[tuple[str, str, str]]]:
    """For each module under `topics`: its decorators, each with its first argument and its function."""
    root, modules = os.path.dirname(__file__), {}
    for relative in sorted(glob.glob("*/**/*.py", root_dir=root, recursive=True)):
        with open(os.path.join(root, relative), encoding="utf-8") as file:
            name = relative.removesuffix(".py").replace(os.sep, ".")
            modules[f"{__package__}.{name}"] = _REGISTRATION.findall(file.read())
    return modules


def import_all_topics() -> None:
    for module in _modules():
        importlib.import_module(module.removesuffix(".__init__"))


class Register(Mapping[str, T]):
    """What some decorators have put in `entered`, by the function's name or the decorator's first argument.

    Looking a name up imports the topics' modules in which those decorators stand over it. What a module
    elsewhere registers counts from the moment that it is imported.
    """

    def __init__(self, *decorators: str) -> None:
        self.entered: dict[str, T] = {}
        self._homes: dict[str, list[str]] = {}
        for module, decorated in _modules().items():
            for decorator, argument, function in decorated:
                if decorator in decorators:
                    self._homes.setdefault(argument or function, []).append(module)

    def __getitem__(self, name: str) -> T:
        for module in self._homes.get(name, ()):
            importlib.import_module(module)
        return self.entered[name]

    def __contains__(self, name: object) -> bool:
        return name in self._homes or name in self.entered

    def __iter__(self) -> Iterator[str]:
        return iter(self._homes | self.entered)

    def __len__(self) -> int:
        return len(self._homes | self.entered)
