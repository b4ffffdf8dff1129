"""The tables in the database, read once a process into one immutable `Tables`."""

from dataclasses import replace
from decimal import Decimal
from functools import cache
from types import MappingProxyType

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


class Strength(models.Model):
    """What a press fit needs to know of the `Material` with this code."""

    code = models.SlugField(unique=True)
    example_grade = models.CharField(max_length=30)
    e_mpa = models.PositiveIntegerField()
    poisson = models.DecimalField(max_digits=3, decimal_places=2)
    strength_mpa = models.PositiveSmallIntegerField()
    brittle = models.BooleanField()
    pressed_min = models.DecimalField(max_digits=3, decimal_places=2, null=True)
    pressed_max = models.DecimalField(max_digits=3, decimal_places=2, null=True)
    shrunk_min = models.DecimalField(max_digits=3, decimal_places=2, null=True)
    shrunk_max = models.DecimalField(max_digits=3, decimal_places=2, null=True)

    def __str__(self) -> str:
        return self.code

    def as_row(self) -> tables.Strength:
        return tables.Strength(
            self.code,
            self.example_grade,
            Decimal(self.e_mpa),
            trim(self.poisson),
            Decimal(self.strength_mpa),
            self.brittle,
            _range(self.pressed_min, self.pressed_max),
            _range(self.shrunk_min, self.shrunk_max),
        )


def _range(least: Decimal | None, greatest: Decimal | None) -> tuple[Decimal, Decimal] | None:
    return (trim(least), trim(greatest)) if least and greatest else None


class BearingRing(models.Model):
    """The first range of each ring includes its lower bound."""

    ring = models.CharField(max_length=5)
    over_mm = models.DecimalField(max_digits=4, decimal_places=1)
    up_to_mm = models.DecimalField(max_digits=4, decimal_places=1)
    upper_um = models.SmallIntegerField()
    lower_um = models.SmallIntegerField()

    def __str__(self) -> str:
        return f"{self.ring} ring over {self.over_mm} to {self.up_to_mm} mm"

    def as_row(self) -> tables.BearingRing:
        deviations_um = Decimal(self.upper_um), Decimal(self.lower_um)
        return tables.BearingRing(self.ring, trim(self.over_mm), trim(self.up_to_mm), *deviations_um)


class ParallelKey(SizeRange):
    width_mm = models.PositiveSmallIntegerField()
    height_mm = models.PositiveSmallIntegerField()
    shaft_depth_mm = models.DecimalField(max_digits=3, decimal_places=1)
    shaft_depth_upper_mm = models.DecimalField(max_digits=2, decimal_places=1)
    hub_depth_mm = models.DecimalField(max_digits=3, decimal_places=1)
    hub_depth_upper_mm = models.DecimalField(max_digits=2, decimal_places=1)

    def __str__(self) -> str:
        return f"key {self.width_mm} × {self.height_mm}"

    def as_row(self) -> tables.ParallelKey:
        depths_mm = self.shaft_depth_mm, self.shaft_depth_upper_mm, self.hub_depth_mm, self.hub_depth_upper_mm
        section_mm = Decimal(self.width_mm), Decimal(self.height_mm)
        return tables.ParallelKey(self.over_mm, self.up_to_mm, *section_mm, *map(trim, depths_mm))


class EdgeOrAngle(models.Model):
    """ISO 2768-1. The first range of edges includes its lower bound."""

    subject = models.CharField(max_length=5)
    over_mm = models.DecimalField(max_digits=4, decimal_places=1)
    up_to_mm = models.DecimalField(max_digits=4, decimal_places=1, null=True)
    accuracy = models.CharField(max_length=1)
    plus_minus = models.DecimalField(max_digits=4, decimal_places=1, help_text="mm of an edge, minutes of an angle")

    def __str__(self) -> str:
        return f"ISO 2768-{self.accuracy}, {self.subject} over {self.over_mm} mm"

    def as_row(self) -> tables.EdgeOrAngle:
        up_to_mm = trim(self.up_to_mm) if self.up_to_mm else None
        return tables.EdgeOrAngle(self.subject, trim(self.over_mm), up_to_mm, self.accuracy, trim(self.plus_minus))


class LoadedFixtures(models.Model):
    """One row that says which fixtures the tables hold, so that an upgrade notices new ones."""

    digest = models.CharField(max_length=64)

    def __str__(self) -> str:
        return self.digest


@cache
def get_tables() -> tables.Tables:
    return replace(
        _base_tables(),
        strengths=MappingProxyType({row.code: row.as_row() for row in Strength.objects.order_by("pk")}),
        bearing_rings=tuple(row.as_row() for row in BearingRing.objects.order_by("pk")),
        parallel_keys=tuple(row.as_row() for row in ParallelKey.objects.order_by("pk")),
        edges_and_angles=tuple(row.as_row() for row in EdgeOrAngle.objects.order_by("pk")),
    )


def _base_tables() -> tables.Tables:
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
