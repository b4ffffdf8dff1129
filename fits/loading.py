"""Keep the tables in the database equal to the fixtures of this release."""

import hashlib
from pathlib import Path

from django.conf import settings
from django.core import serializers
from django.db import transaction
from django.db.models import Model

from fits import models

FIXTURES: dict[str, type[Model]] = {
    "standard_tolerances": models.StandardTolerance,
    "fundamental_deviations": models.FundamentalDeviation,
    "deltas": models.Delta,
    "general_tolerances": models.GeneralTolerance,
    "materials": models.Material,
    "strengths": models.Strength,
    "bearing_rings": models.BearingRing,
    "parallel_keys": models.ParallelKey,
    "edges_and_angles": models.EdgeOrAngle,
}


def refresh_tables() -> None:
    folder = Path(settings.FIXTURE_DIRS[0])
    texts = {name: (folder / f"{name}.jsonl").read_text(encoding="utf-8") for name in FIXTURES}
    digest = hashlib.sha256("".join(texts.values()).encode()).hexdigest()
    if models.LoadedFixtures.objects.filter(digest=digest).exists():
        return
    with transaction.atomic():
        for name, model in FIXTURES.items():
            model._default_manager.all().delete()
            model._default_manager.bulk_create(row.object for row in serializers.deserialize("jsonl", texts[name]))
        models.LoadedFixtures.objects.update_or_create(pk=1, defaults={"digest": digest})
    models.get_tables.cache_clear()
