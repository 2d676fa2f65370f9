"""Every subclass of `Lifetime` answers every query here; `lifetime.py` says what it must supply."""

from reliexam.lifetime.ageing.classes import Ageing
from reliexam.lifetime.model import Lifetime
from reliexam.probability.laws.continuous import Exponential, Gamma, Law, Lognormal, Normal, Uniform, Weibull
from reliexam.topics.lifetimes.named_laws import Distributed

__all__ = [
    "Ageing", "Distributed", "Exponential", "Gamma", "Law", "Lifetime", "Lognormal", "Normal", "Uniform",
    "Weibull",
]  # fmt: skip
