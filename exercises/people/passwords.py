"""How passwords are hashed, and the ones that Zeroline makes up."""

import secrets
from concurrent.futures import ThreadPoolExecutor

from django.contrib.auth.hashers import Argon2PasswordHasher
from django.utils.crypto import salted_hmac

# No digits, y or z: on a Czech keyboard they are not where a student may look for them.
_SYLLABLES = [consonant + vowel for consonant in "bdfklmnrstv" for vowel in "aeiou"]
# Every thread that has hashed keeps its 19 MiB, so one thread does it for the whole process.
_hashing = ThreadPoolExecutor(max_workers=1, thread_name_prefix="hashing")


class Argon2idHasher(Argon2PasswordHasher):
    """OWASP's 19 MiB, 2 passes and 1 lane. At Django's defaults a class signing in would queue."""

    memory_cost = 19 * 1024
    time_cost = 2
    parallelism = 1

    def encode(self, password: str, salt: str) -> str:
        return _hashing.submit(super().encode, password, salt).result()

    def verify(self, password: str, encoded: str) -> bool:
        return _hashing.submit(super().verify, password, encoded).result()


def new_password(seed: str | None = None) -> str:
    """Six syllables, such as `bako-temi-ruva`. One seed gives one password on one installation."""
    digest = salted_hmac("zeroline.password", seed or secrets.token_hex(), algorithm="sha256").digest()
    number = int.from_bytes(digest)
    syllables = []
    for _ in range(6):
        number, index = divmod(number, len(_SYLLABLES))
        syllables.append(_SYLLABLES[index])
    return "{}{}-{}{}-{}{}".format(*syllables)
