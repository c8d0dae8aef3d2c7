"""Whose a file is. Only a whole ID or a whole name matches, and nothing is guessed."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from enum import Enum, auto
from typing import NamedTuple

from lnb.course.grading.class_lists import Student
from lnb.course.grading.origins import BLACKBOARD, CANVAS, Origin
from lnb.course.variants import folded
from lnb.errors import listing

UNSIGNED = "", "guest"


class Proof(Enum):
    """What shows whose a file is. Only a certain proof stands against a rival sender."""

    CERTAIN = auto()  # an ID, or a name and the signature
    NAME = auto()
    SIGNATURE = auto()


class Sender(NamedTuple):
    students: set[str]  # If there is a doubt, they are those whose file it may be.
    doubt: str = ""  # It follows the file's name in a sentence.
    proof: Proof = Proof.CERTAIN


def words(text: str) -> str:
    """Without capitals and punctuation. Platforms drop an apostrophe from a file's name."""
    joined = re.sub("['’]", "", folded(text))
    return " ".join(re.findall(r"[^\W_]+", joined))


def _bare_words(text: str) -> list[str]:
    """Also without accents, and in no particular order."""
    letters = unicodedata.normalize("NFKD", text)
    unaccented = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return sorted(words(unaccented).split())


class Senders:
    """Finds the students of one course."""

    def __init__(self, students: Mapping[str, Student], assignments: Iterable[str]) -> None:
        self.students = students
        self.assignments = sorted(assignments, key=len, reverse=True)
        self.usernames: dict[str, str] = {}  # What Blackboard's receipts give for its `id`.
        self._by_id: dict[str, set[str]] = {}
        self._by_name: dict[str, set[str]] = {}
        for id, student in students.items():
            spellings = [student.name]
            for other in student.ids:
                self._by_id.setdefault(folded(other), set()).add(id)
                if student.name:  # Some platforms are set to show an ID beside the name.
                    spellings += [f"{student.name} {other}", f"{other} {student.name}"]
            for spelling in filter(None, map(words, spellings)):
                self._by_name.setdefault(spelling, set()).add(id)
        self._by_id |= {folded(id): {id} for id in students}

    def with_id(self, id: str) -> set[str]:
        """The students who have this ID, in any column of the class list."""
        return self._by_id.get(folded(id), set())

    def with_name(self, name: str) -> set[str]:
        last, _, first = name.partition(",")
        found = self._by_name.get(words(f"{first} {last}"))
        return found or self._by_name.get(words(name), set())

    def _resembles(self, name: str, student: str) -> bool:
        bare = _bare_words(name)
        return bare == _bare_words(self.students[student].name) and bool(bare)

    def may_sign(self, student: str, signature: str) -> bool:
        """Whether a notebook's STUDENT is theirs, or nobody's."""
        is_theirs = student in self.with_id(signature) or self._resembles(signature, student)
        return is_theirs or folded(signature) in UNSIGNED

    def read_receipt(self, origin: Origin, text: str) -> None:
        """Its first line ends in the username, which tells where the item's title ends."""
        found = re.match(r".*\((.+)\)\s*\n", text)
        if found and origin.id.endswith(f"_{found[1]}"):
            self.usernames[origin.id] = found[1]

    def of(self, origin: Origin, signature: str) -> Sender:
        if origin.id:
            return self._by_platforms_id(origin, signature)
        if origin.name:
            return self._by_platforms_name(origin.name, signature)
        if origin.platform:
            return self._by_signature(signature)
        return self._by_path(origin.path, signature)

    def _username(self, origin: Origin) -> str:
        """Blackboard's `id` is an item's title, an underscore and the username."""
        fitting = (name for name in self.assignments if folded(origin.id).startswith(f"{name}_"))
        title = next(fitting, "")
        guess = origin.id[len(title) :].partition("_")[2]
        return self.usernames.get(origin.id, guess)

    def _by_platforms_id(self, origin: Origin, signature: str) -> Sender:
        id = self._username(origin) if origin.platform == BLACKBOARD else origin.id
        students = self.with_id(id)
        if origin.platform == CANVAS:  # Its number may by chance be another's student number.
            students = {
                student.id
                for student in self.students.values()
                if id in ([student.canvas_id] if student.canvas_id else student.ids)
            }
        if len(students) == 1:
            return Sender(students)
        if students:
            return self._one_of(students)
        return Sender(self.with_id(signature), f"is from the ID {id}, which is not on the list")

    def _by_platforms_name(self, name: str, signature: str) -> Sender:
        signed = self.with_id(signature)
        named = self.with_name(name)
        if re.search(r"[\d@]", name):  # No name looks like that.
            named = named or self.with_id(name)
        if named:
            agreed = named & signed
        else:
            agreed = {student for student in signed if self._resembles(name, student)}
        if len(agreed) == 1:
            return Sender(agreed)
        if not named:
            return Sender(signed, f"is from {name}, who is not on the list")
        if len(named) > 1:
            return self._one_of(named)
        return self._unless_namesake(min(named), signature, Proof.NAME)

    def _unless_namesake(self, student: str, signature: str, proof: Proof) -> Sender:
        if self.with_id(signature) or self.may_sign(student, signature):
            return Sender({student}, proof=proof)
        return Sender({student}, f"is signed {signature!r}, which is no ID on the list")

    def _by_signature(self, signature: str) -> Sender:
        signed = self.with_id(signature)
        if len(signed) == 1:
            return Sender(signed, proof=Proof.SIGNATURE)
        if signed:
            return self._one_of(signed)
        return Sender(set(), "names no student on the list")

    def labels(self, path: str) -> list[str]:
        """Each folder's name and the file's, without an assignment's name or a copy's number."""
        labels = []
        for part in path.split("/"):
            part = re.sub(r"(?i)( ?\(\d+\))?\.(ipynb(\.json|\.txt)?|zip)$", "", part)
            if not (self.with_id(part) or self.with_name(part)):
                for title in map(re.escape, self.assignments):
                    part = re.sub(f"(?i)^{title}([ _-]+|$)|[ _-]+{title}$", "", part, count=1)
            labels.append(part)
        return list(filter(None, labels))

    def _by_path(self, path: str, signature: str) -> Sender:
        """No platform vouches for such a name, so the signature must not contradict it."""
        signed = self.with_id(signature)
        labels = self.labels(path)
        named = (self.with_id(each) or self.with_name(each) for each in labels)
        owners = [students for students in named if students]
        if not owners:
            hinted = self._with_id_among(labels)
            if signed and hinted and not signed & hinted:
                return self._one_of(signed | hinted)
            return self._by_signature(signature)

        agreed = set.intersection(*owners)
        if signed:
            agreed &= signed
        if len(agreed) != 1:
            return self._one_of(signed.union(*owners))
        if any(map(self.with_id, labels)):
            return Sender(agreed)
        return self._unless_namesake(min(agreed), signature, Proof.CERTAIN)

    def _with_id_among(self, labels: list[str]) -> set[str]:
        """The students whose ID is one of the words in these labels."""
        students = set()
        for word in words(" ".join(labels)).split():
            students |= self.with_id(word)
        return students

    def _one_of(self, students: set[str]) -> Sender:
        return Sender(students, f"may be from {listing(sorted(students), 3)}")
