"""The tables in the database, read once a process into one immutable `Tables`."""

from functools import cache

from django.db import models

from fits.iso286 import tables
from fits.iso286.numbers import trim


class SizeRange(models.Model):
    """A row for the sizes over_mm < size ≤ up_to_mm."""

    over_mm = models.PositiveSmallIntegerField()
    up_to_mm = models.PositiveSmallIntegerField()

    class Meta:
        abstract = True


class StandardTolerance(SizeRange):
    grade = models.CharField(max_length=2)
    tolerance_um = models.DecimalField(max_digits=7, decimal_places=1)

    def __str__(self) -> str:
        return f"IT{self.grade} over {self.over_mm} to {self.up_to_mm} mm"


class FundamentalDeviation(SizeRange):
    """es of shafts a to h, ei of shafts j to zc, and ES of the hole J."""

    letter = models.CharField(max_length=2)
    grades = models.CharField(max_length=60, blank=True, help_text="Separated by spaces; blank for all grades")
    deviation_um = models.DecimalField(max_digits=7, decimal_places=1)

    def __str__(self) -> str:
        return f"{self.letter} over {self.over_mm} to {self.up_to_mm} mm"


class Delta(SizeRange):
    grade = models.CharField(max_length=2)
    delta_um = models.DecimalField(max_digits=4, decimal_places=1)

    def __str__(self) -> str:
        return f"Δ of IT{self.grade} over {self.over_mm} to {self.up_to_mm} mm"


class GeneralTolerance(models.Model):
    """ISO 2768-1, lengths. The first range includes its lower bound."""

    over_mm = models.DecimalField(max_digits=5, decimal_places=1)
    up_to_mm = models.DecimalField(max_digits=5, decimal_places=1)
    accuracy = models.CharField(max_length=1)
    plus_minus_mm = models.DecimalField(max_digits=4, decimal_places=2)

    def __str__(self) -> str:
        return f"ISO 2768-{self.accuracy} over {self.over_mm} to {self.up_to_mm} mm"


class Material(models.Model):
    code = models.SlugField(unique=True)
    name_en = models.CharField(max_length=60)
    name_cs = models.CharField(max_length=60)
    alpha_ppm_per_k = models.DecimalField(max_digits=5, decimal_places=2)

    def __str__(self) -> str:
        return self.name_en


class LoadedFixtures(models.Model):
    """One row that says which fixtures the tables hold, so that an upgrade notices new ones."""

    digest = models.CharField(max_length=64)

    def __str__(self) -> str:
        return self.digest


@cache
def get_tables() -> tables.Tables:
    return tables.Tables.build(
        tolerances=[
            (row.grade, tables.Cell(row.over_mm, row.up_to_mm, trim(row.tolerance_um)))
            for row in StandardTolerance.objects.all()
        ],
        deviations=[
            (row.letter, row.grades.split(), tables.Cell(row.over_mm, row.up_to_mm, trim(row.deviation_um)))
            for row in FundamentalDeviation.objects.all()
        ],
        deltas=[(row.grade, tables.Cell(row.over_mm, row.up_to_mm, trim(row.delta_um))) for row in Delta.objects.all()],
        general_tolerances=[
            tables.GeneralTolerance(trim(row.over_mm), trim(row.up_to_mm), row.accuracy, trim(row.plus_minus_mm))
            for row in GeneralTolerance.objects.order_by("pk")
        ],
        materials=[
            tables.Material(row.code, row.name_en, row.name_cs, trim(row.alpha_ppm_per_k))
            for row in Material.objects.order_by("pk")
        ],
    )
