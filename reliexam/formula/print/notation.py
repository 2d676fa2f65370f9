"""The symbols and words on which courses differ."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Notation:
    """Symbols are names as a formula spells them (`lambda`); print them with `name_latex`."""

    hazard: str = "h"
    cumulative_hazard: str = "H"
    reliability: str = "R"
    variance: str = "V"
    weibull_shape: str = "beta"
    weibull_scale: str = "eta"
    ageing: str = "IHR"

    def ageing_word(self, word: str) -> str:
        """`IHR`, `DHR` or `IHRA` as this course says it."""
        return word.replace("HR", "FR") if self.ageing == "IFR" else word
