"""A file or folder for each format. `render/sheets.py` calls the one that is asked for."""

from typing import Literal

Format = Literal["pdf", "tex", "html"]
Engine = Literal["auto", "latex", "typst"]
