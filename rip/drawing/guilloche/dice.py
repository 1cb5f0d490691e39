"""The chances that a seed gives."""

import random
from collections.abc import Sequence
from typing import TypeVar

Choice = TypeVar("Choice")


class Dice:
    """Draws on `random()` alone, whose sequence Python keeps from one version to the next."""

    def __init__(self, seed: str) -> None:
        self._random = random.Random(seed).random

    def between(self, least: float, most: float) -> float:
        return round(least + (most - least) * self._random(), 3)

    def pick(self, choices: Sequence[Choice]) -> Choice:
        return choices[int(self._random() * len(choices))]

    def chance(self, share: float) -> bool:
        return self._random() < share
