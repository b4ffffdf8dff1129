from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Delta",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("over_mm", models.PositiveSmallIntegerField()),
                ("up_to_mm", models.PositiveSmallIntegerField()),
                ("grade", models.CharField(max_length=2)),
                ("delta_um", models.DecimalField(decimal_places=1, max_digits=4)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="FundamentalDeviation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("over_mm", models.PositiveSmallIntegerField()),
                ("up_to_mm", models.PositiveSmallIntegerField()),
                ("letter", models.CharField(max_length=2)),
                (
                    "grades",
                    models.CharField(blank=True, help_text="Separated by spaces; blank for all grades", max_length=60),
                ),
                ("deviation_um", models.DecimalField(decimal_places=1, max_digits=7)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="GeneralTolerance",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("over_mm", models.DecimalField(decimal_places=1, max_digits=5)),
                ("up_to_mm", models.DecimalField(decimal_places=1, max_digits=5)),
                ("accuracy", models.CharField(max_length=1)),
                ("plus_minus_mm", models.DecimalField(decimal_places=2, max_digits=4)),
            ],
        ),
        migrations.CreateModel(
            name="LoadedFixtures",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("digest", models.CharField(max_length=64)),
            ],
        ),
        migrations.CreateModel(
            name="Material",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.SlugField(unique=True)),
                ("name_en", models.CharField(max_length=60)),
                ("name_cs", models.CharField(max_length=60)),
                ("alpha_ppm_per_k", models.DecimalField(decimal_places=2, max_digits=5)),
            ],
        ),
        migrations.CreateModel(
            name="StandardTolerance",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("over_mm", models.PositiveSmallIntegerField()),
                ("up_to_mm", models.PositiveSmallIntegerField()),
                ("grade", models.CharField(max_length=2)),
                ("tolerance_um", models.DecimalField(decimal_places=1, max_digits=7)),
            ],
            options={
                "abstract": False,
            },
        ),
    ]
