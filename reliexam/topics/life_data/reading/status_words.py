"""The words with which people say that a unit failed, or that it did not."""

import re
import unicodedata

_FAILED = re.compile(
    r"f|fail(s|ed|ures?)?|events?|dead|died|deaths?|uncensored|complete|exact|broken?|break ?down"
    r"|ausfall|ausgefallen|defekt|defaillance|defaillante?|(en )?panne|fall[ao]|fallado|falha|falhou"
)
_CENSORED = re.compile(
    r"[sc+]|rc|cens|(right )?censor(ed)?|susp|suspended|suspensions?|surviv(ed|ors?|ing|es)|running|working"
    r"|alive|withdrawn|removed|ok|unfailed|operat(ing|ional)|function(ing|al)|works|intact|pass(ed)?|run ?out"
    r"|in (service|operation|use)|on test|active|zensiert|in betrieb|lauft|uberlebt|censuree?|suspendue?"
    r"|en (service|marche)|censurad[oa]|suspendid[oa]|suspens[oa]|funcionando"
)
_FILLER = re.compile(r"\b(is|was|has|had|it|the|unit|item|still|yet|noch|did|does|observed|at|end|of test)\b")
_NEGATION = re.compile(r"(not?|non|didn t|never|without|nicht|kein|pas de|sin|sem|nao) (.+)")
_YES = ("1", "true", "yes", "y", "ja", "j", "oui", "si", "sim", "wahr", "vrai", "verdadero", "verdadeiro")
_NO = ("0", "false", "no", "n", "nein", "non", "nao", "falsch", "faux", "falso")

# Under the first kind of heading, programs disagree on what a 1 is; under the second, it is a failure.
_EITHER = re.compile(r"cens(or|oring|ure|ura)?\b|zensur|zensierung|removed$")
_STATUS = re.compile(
    r"((unit|failure|event|final) )?(status|indicator|flag)|delta|δ|f s|s f|f c|f or s|state f or s|statut"
)
_ANOTHER_SUBJECT = re.compile("mode|cause|condition|shift|load|temperature|site")  # as in `Failure mode`


def code(text: str) -> str:
    """In lower case, without accents or punctuation, and with `1.0` as `1`."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))
    return (
        re.sub(r"(?:[\s_?¿:/'’]|(?!^-\d)-)+|\.$", " ", re.sub(r"(?<=\d)[.,]0+$", "", plain)).strip() or text
    )


def _spaced(text: str) -> str:
    """`NotFailed` as two words."""
    return re.sub(r"(?<=[a-z])(?<![Uu]n)(?=[A-Z][a-z])", " ", text)


def says_failed(text: str) -> bool | None:
    """True for `Failed`, False for `Still running` or `did not fail`, None for any other text."""
    bare = code(re.sub(r"(?<=\w{3})( ?[(\[]| [-–] ).*", "", _spaced(text)))  # `Failed (seal)`
    for words in (bare, " ".join(_FILLER.sub("", bare).split())):
        negated = _NEGATION.fullmatch(words)
        core = negated[2] if negated else words
        if _FAILED.fullmatch(core) or _CENSORED.fullmatch(core):
            return bool(_FAILED.fullmatch(core)) != bool(negated)
    return None


def says_yes(text: str) -> bool | None:
    return True if code(text) in _YES else False if code(text) in _NO else None


def title(heading: str) -> str:
    """A heading's code, without its remark in brackets."""
    return code(re.sub(r"[(\[].*", "", _spaced(heading)))


def legend(heading: str) -> dict[str, bool]:
    """Whether each code is a failure, from a heading such as `Status (0 = failed, 1 = suspended)`."""
    meanings = {}
    for left, right in re.findall(r"([^\W_][\w ]*?) ?= ?(\w[\w -]*?)(?= \w+ ?=|[^\w -]|$)", heading):
        for mark, words in ((left.split()[-1], right), (right, left)):
            if len(words) > 1 and (failed := says_failed(words)) is not None:
                meanings[code(mark)] = failed
                break
    return meanings


def is_undecided(heading: str) -> bool:
    """Whether a 1 under this heading is as often a failure as not."""
    first, *others = re.split(r"/| or ", re.sub(r"[(\[].*", "", heading))
    both = says_failed(first) is False and any(map(says_failed, others))
    return both or bool(_EITHER.match(title(heading)))


def yes_is_failure(heading: str) -> bool | None:
    """What a yes or a 1 under this heading says; None if the heading does not tell."""
    words = title(heading).split()
    if words and _ANOTHER_SUBJECT.fullmatch(words[-1]):
        return None
    # `Failed in the test`, `Still running on 1 May`: the first words that say anything decide.
    for length in range(len(words), 0, -1):
        start = " ".join(words[:length])
        if len(start) > 1 and (failed := says_failed(start)) is not None:
            return failed
    return True if is_status(heading) else None


def is_status(heading: str) -> bool:
    return bool(_STATUS.fullmatch(title(heading)) or legend(heading))
