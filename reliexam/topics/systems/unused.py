"""What the sheet says of a system's data that play no part in an answer."""

from typing import TYPE_CHECKING

from reliexam.derivation import Work, literal

if TYPE_CHECKING:
    from reliexam.topics.systems.system import System


def _called(system: "System") -> str:
    return f"the system {literal(system.name.replace('_', ' '))}" if system.name else "the system"


def _repairs(system: "System") -> list[str]:
    sentence = (
        f"Nothing is repaired here: a component of {_called(system)} that has failed stays failed, so the"
        " repair times play no part."
    )
    return [sentence] * bool(system.repairs)


def _probabilities(system: "System") -> list[str]:
    sentence = (
        f"This follows from the lifetimes of the components of {_called(system)}; the probabilities that are"
        " given beside them play no part."
    )
    return [sentence] * (system.has_probabilities and not system.is_mixed)


def beside_lifetimes(system: "System") -> tuple[str, ...]:
    """For answers that rest on the components' times to failure alone."""
    return (*_repairs(system), *_probabilities(system))


def note_beside_probabilities(work: Work, system: "System") -> None:
    for sentence in _repairs(system):
        work.note(sentence)
    if system.lifetimes:
        work.note(
            f"No time is named, so the components of {_called(system)} have the probabilities that are given"
            " for them, and their lifetimes play no part.",
        )


def note_beside_cycles(work: Work, system: "System") -> None:
    """For an availability, which rests on the times to failure and to repair."""
    for sentence in _probabilities(system):
        work.note(sentence)


def note_unlike_lifetimes(work: Work, system: "System") -> None:
    """For the signature, which takes all components to be alike."""
    relevant = system.design.relevant
    curves = {system.lifetimes[name].curve for name in relevant if name in system.lifetimes}
    if len(curves) > 1 or system.is_mixed:
        work.say(
            "The lifetimes given here are not all alike, and they play no part: the signature describes the"
            " structure, not the order in which these components fail."
        )
    for sentence in _repairs(system):
        work.note(sentence)
