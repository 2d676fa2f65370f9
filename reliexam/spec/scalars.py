"""Single numbers and truth values, as people type them."""

import re

from reliexam.spec.nodes import Node, keyword

_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?%?")
# As a formula, `2 e-3` is twice Euler's number less 3. One who means that spaces the sign on both sides.
_SPLIT_EXPONENT = re.compile(
    r"(?<![\w.^])([0-9]+\.?[0-9]*|\.[0-9]+)(?: +[eE] ?[-+]|[eE] [-+]|[eE][-+] +| +[eE][-+] +)[0-9]+(?![\w.])"
)
_SPACED_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}([\s'’_][0-9]{3})+([.,][0-9]+)?")
_TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def read_number(node: Node) -> str | None:
    """The number that the node holds, with a decimal point; None if it holds something else."""
    if not isinstance(node.content, str):
        return None
    text = node.content.strip().replace("−", "-")
    if re.fullmatch(r"-?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?", text):
        whole = text.replace(",", "")
        raise node.error(
            f"'{text}' is ambiguous: the comma may mark thousands or decimals; write {whole}, or use a point"
        )
    if _SPACED_THOUSANDS.fullmatch(text):
        whole = re.sub(r"[\s'’_]", "", text)
        raise node.error(
            f"'{text}' is ambiguous (one number or several); write {whole} without a thousands separator,"
            " or put a comma between the numbers"
        )
    if split := _SPLIT_EXPONENT.search(re.sub(r"\s", " ", text)):
        raise node.error(
            f"'{split[0]}' is ambiguous; write {split[0].replace(' ', '')} for a power of ten,"
            f" or {split[1]}*e for a multiple of e"
        )
    if re.fullmatch(r"-?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?\s*%?", text):
        text = text.replace(",", ".").replace(" ", "")
    return text if _NUMBER.fullmatch(text) else None


def read_truth(node: Node, text: str, what: str) -> bool:
    if keyword(text) not in _TRUTH:
        raise node.error(f"{what} must be true or false, not '{text}'")
    return _TRUTH[keyword(text)]
