"""Telling Western text from what other code pages turn into when they are read as Windows-1252.

Any bytes pass for Windows-1252, so the test is for spellings that no Western language has.
"""

import re

_NEVER_WESTERN = re.compile(
    r"""
      [ÂÃÅÎÏÐÑ][\xa1-\xbf] | â€                     # UTF-8 with a damaged byte
    | [^\x00-\x7f\xa0–—…“”‘’]{4,} | \b[ëì]\b        # another alphabet; λ and μ
    | [a-z][¹³¾¿][a-z] | [£¯][a-zó]{2} | \b[A-Z][a-z]+[aeiouy]³ | \b[A-Z][¹³¾][a-z]{2}  # Polish ą, ł, ż
    | [a-z]iæ\b | ñ(?:[bcdkst]|\b(?<=[a-z]{3}ñ)) | ê[bdgk] | [aeiy]œ | œ[cmnpw][aeiy] | Œ[lmnw]  # ć, ń, ę, ś
    | [aeiou]ø[aei] | [áí]ø | ø(?:[áí]|ej) | [èÈ][aeiouáí] | [a-z]{2}iè\b | áè  # Czech ř, č
    | [ìù](?=[a-zžšè]) | [aeuáí]ò[ak]               # Czech ě, ů, ň
    | õ\b | (?:[sS]z|[gG]y|[cC]s|[zZ]s)[õû] | õ[^e\s]\w*\ \w*[áéí]  # Hungarian ő, ű
    | ã[cdlmnrt] | [aeiou]º | [a-z]º[a-z]{2} | \bª[a-z]{2}  # Romanian ă, ş
    | [a-z][ŠŽŸŒ] | [A-Z][ŠŽŸ][a-z] | \b[BFGHJMW]š[a-z] | [A-Za-z][‚„†‡ˆ‰¢¤¡”][a-z] | [a-z]‚  # Mac, DOS
    """,
    re.VERBOSE,
)
# Turkish ğ, ı, ş and Baltic š, ž come out as letters that, in the West, only Icelandic and Faroese have.
_ICELANDIC_LETTER = re.compile(r"[ðþÐÞÝ]|(?<!n)(?<![sc]k)ý|ý(?=\w)")
_ICELANDIC_WORD = re.compile(r"[áéíóúæøÁÉÍÓÚÆØ]|(?:\w\wson|SON|ður|\bað|\bmeð|\bvið)\b")


def _turkish_or_baltic(text: str) -> re.Match[str] | None:
    lines = [line for line in re.finditer(r".+", text) if _ICELANDIC_LETTER.search(line[0])]
    doubtful = [line for line in lines if not _ICELANDIC_WORD.search(line[0])]
    if 2 * len(doubtful) <= len(lines):
        return None
    return _ICELANDIC_LETTER.search(text, doubtful[0].start())


def garbled_word(text: str) -> tuple[str, int] | None:
    """A word that shows the text not to be Western, and its line."""
    found = _NEVER_WESTERN.search(text) or _turkish_or_baltic(text)
    if found is None:
        return None
    start, end = found.span()
    before = re.split(r"[\s,;\"]", text[max(start - 20, 0) : start])[-1]
    after = re.split(r"[\s,;\"]", text[end : end + 20])[0]
    return before + found[0][:40] + after, text.count("\n", 0, start) + 1
