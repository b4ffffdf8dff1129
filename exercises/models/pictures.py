from base64 import b64encode

from django.db import models


class Picture(models.Model):
    """A teacher's drawing, as `exchange.pictures` wrote it. It never changes, so copies of a task share it."""

    content_type = models.CharField(max_length=20)
    content = models.BinaryField()

    def __str__(self) -> str:
        return f"Picture {self.pk}"

    @property
    def base64(self) -> str:
        return b64encode(self.content).decode()
