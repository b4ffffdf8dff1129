"""Which of a list's students already have an account, in this class or in another of the teacher's."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass

from exercises.exchange.class_list.reader import ListedStudent
from exercises.models.accounts import User
from exercises.models.classes import Classroom, Membership
from exercises.people.names import fold, same_name_key

# One name shared with another class may well be a namesake; this many are the same group of students.
SHARED_NAMES = 3

Person = ListedStudent | User


def name_key(person: Person) -> tuple[str, ...]:
    return same_name_key(person.given_name, person.family_name)


# The surest first. An e-mail alone is not enough: twins may share a parent's.
_KEYS: tuple[Callable[[Person], Hashable], ...] = (
    lambda person: person.email and (person.email.lower(), fold(person.given_name)),
    lambda person: (person.given_name, person.family_name),
    name_key,
)


@dataclass
class Match:
    listed: ListedStudent
    here: User | None = None
    elsewhere: Membership | None = None
    likely_same: bool = False


def _pair(listed: dict[int, ListedStudent], users: Iterable[User]) -> dict[int, User]:
    """Each account answers for one line at most, so two namesakes on a list need two accounts."""
    free = {user.pk: user for user in users}
    pairs: dict[int, User] = {}
    for key in _KEYS:
        waiting = defaultdict(list)
        for user in free.values():
            waiting[key(user)].append(user)
        for index, student in listed.items():
            if index not in pairs and key(student) and (users_left := waiting[key(student)]):
                pairs[index] = free.pop(users_left.pop(0).pk)
    return pairs


def match_list(students: Sequence[ListedStudent], classroom: Classroom, teacher: User) -> list[Match]:
    matches = [Match(student) for student in students]
    for index, user in _pair(dict(enumerate(students)), classroom.students.order_by("pk")).items():
        matches[index].here = user

    others = Membership.objects.filter(classroom__teachers=teacher).exclude(student__in=classroom.students.all())
    memberships = {other.student: other for other in others.select_related("student", "classroom").order_by("pk")}
    unmatched = {index: match.listed for index, match in enumerate(matches) if not match.here}
    # Of namesakes in several classes, the one from the class that the list most resembles is offered.
    names = set(map(name_key, unmatched.values()))
    shared = Counter(other.classroom_id for user, other in memberships.items() if name_key(user) in names)
    candidates = sorted(memberships, key=lambda user: -shared[memberships[user].classroom_id])
    for index, user in _pair(unmatched, candidates).items():
        match, emails = matches[index], (students[index].email.lower(), user.email.lower())
        match.elsewhere = memberships[user]
        match.likely_same = (
            emails[0] == emails[1] if all(emails) else shared[match.elsewhere.classroom_id] >= SHARED_NAMES
        )
    return matches
