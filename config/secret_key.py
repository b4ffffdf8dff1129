"""The key that signs sessions: generated once, and kept beside the data."""

import os
import secrets
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured

_POSTGRES_LOCK = 286_001


def secret_key(folder: Path) -> str:
    if chosen := os.environ.get("ZEROLINE_SECRET_KEY"):
        return chosen
    if url := os.environ.get("DATABASE_URL"):
        return _key_in_postgres(url)
    return _key_in_file(folder / "secret_key")


def _key_in_file(path: Path) -> str:
    # Two first starts may each append a line; both then read the first one.
    try:
        if not path.exists() or not path.stat().st_size:
            with os.fdopen(os.open(path, os.O_WRONLY | os.O_APPEND | os.O_CREAT, 0o600), "w") as file:
                file.write(secrets.token_urlsafe(50) + "\n")
        return path.read_text().splitlines()[0]
    except OSError as error:
        raise ImproperlyConfigured(f"The secret key {path} cannot be used: {error.strerror}.") from error


def _key_in_postgres(url: str) -> str:
    """In the database, so that servers sharing it need nothing of their own. Settings come before models."""
    import psycopg

    try:
        with psycopg.connect(url, connect_timeout=10) as connection:
            connection.execute("SELECT pg_advisory_xact_lock(%s)", [_POSTGRES_LOCK])
            connection.execute("CREATE TABLE IF NOT EXISTS zeroline_secret (key text NOT NULL)")
            if row := connection.execute("SELECT key FROM zeroline_secret").fetchone():
                return str(row[0])
            key = secrets.token_urlsafe(50)
            connection.execute("INSERT INTO zeroline_secret VALUES (%s)", [key])
            return key
    except psycopg.ProgrammingError as error:
        # Without a code from the server, the message quotes the address and its password.
        cause = error if error.sqlstate else "the address cannot be read"
        raise ImproperlyConfigured(f"The database in DATABASE_URL cannot be used: {cause}") from None
    except psycopg.Error as error:
        raise ImproperlyConfigured(f"The database in DATABASE_URL cannot be used: {error}") from None
