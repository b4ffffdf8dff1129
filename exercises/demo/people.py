"""Made-up people, and how each of the students tends to work."""

from dataclasses import dataclass
from itertools import cycle, islice
from random import Random

from exercises.demo.simulation import simulated_answers
from exercises.marking.mistakes import Mistake
from exercises.marking.task import Task
from exercises.models.accounts import User

TEACHER = "Věra Kratochvílová"
# The first is the one whose password is given out.
STUDENTS = [
    "Tereza Nováková",
    "Adam Beneš",
    "Filip Blažek",
    "Eliška Cibulková",
    "Matěj Čermák",
    "Vojtěch Doležal",
    "Anna Dvořáková",
    "Ondřej Fiala",
    "Kryštof Hájek",
    "Natálie Horáková",
    "Šimon Hruška",
    "Daniel Chalupa",
    "Lukáš Jelínek",
    "Barbora Kolářová",
    "Jakub Kučera",
    "Štěpán Marek",
    "Minh Nguyen",
    "Tomáš Novák",
    "David Pokorný",
    "Karolína Procházková",
    "Martin Růžička",
    "Jiří Řezníček",
    "Dominik Sedláček",
    "Jan Svoboda",
    "Klára Šimková",
    "Jan Svoboda",
    "Petr Veselý",
    "Radek Žák",
]
# Made up too: how common each slip is in this class. The others are rare.
SLIP_WEIGHTS = {Mistake.WRONG_ROW: 18, Mistake.WRONG_SIGN: 12, Mistake.WRONG_PAIR: 12, Mistake.WRONG_UNIT: 8}


def new_user(name: str, is_teacher: bool = False) -> User:
    """Not saved yet."""
    given_name, family_name = name.split()
    return User(given_name=given_name, family_name=family_name, is_teacher=is_teacher, is_sample=True)


@dataclass(frozen=True)
class Learner:
    student: User
    weakness: float  # 0 makes no slips, 1 slips wherever it can
    habits: list[Mistake]
    leaves_blanks: bool = True

    def answers(self, task: Task, rng: Random, difficulty: float) -> dict[str, str]:
        weakness = min(self.weakness * difficulty, 1)
        habit = rng.choice(self.habits) if rng.random() < 0.15 + 1.5 * weakness else None
        blank = 0.75 * weakness**2 if self.leaves_blanks else 0
        return simulated_answers(task, rng, habit, careless=weakness, blank=blank)


def new_learners(count: int, rng: Random) -> list[Learner]:
    weights = [SLIP_WEIGHTS.get(mistake, 1) for mistake in Mistake]
    first, *others = map(new_user, islice(cycle(STUDENTS), count))
    return [
        # Whoever signs in as the first should find feedback to read.
        Learner(first, 0.5, [Mistake.WRONG_ROW, Mistake.WRONG_PAIR, Mistake.WRONG_SIGN], leaves_blanks=False),
        *(Learner(student, rng.triangular(0, 1, 0.3), rng.choices(list(Mistake), weights, k=2)) for student in others),
    ]
