"""Django's sessions in the database, read without the ORM's cost of writing the same query for every request."""

from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.utils import timezone


# Sessions are signed with this class's name, so under another one everybody would be signed out.
class SessionStore(db.SessionStore):
    def load(self) -> dict[str, object]:
        for stored in Session.objects.raw("SELECT * FROM django_session WHERE session_key = %s", [self.session_key]):
            if stored.expire_date > timezone.now():
                return dict(self.decode(stored.session_data))
        return super().load()  # which forgets the key
