import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("exercises", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="LateAnswers",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "answers",
                    models.JSONField(
                        default=dict, help_text="The fields that differ from the attempt's, as in its answers"
                    ),
                ),
                ("arrived_at", models.DateTimeField()),
                (
                    "after_solution",
                    models.BooleanField(default=False, help_text="The key had been shown when they arrived"),
                ),
                (
                    "replaced",
                    models.JSONField(default=dict, help_text="What those fields held before these were accepted"),
                ),
                ("accepted_at", models.DateTimeField(blank=True, null=True)),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.RemoveConstraint(
            model_name="storedvariant",
            name="one_variant",
        ),
        migrations.AddField(
            model_name="assignment",
            name="closes_tools",
            field=models.BooleanField(default=False, help_text="While this test runs, visitors have only the tables"),
        ),
        migrations.AddField(
            model_name="assignment",
            name="marking_rule",
            field=models.CharField(
                choices=[
                    ("believable", "Only after a believable slip: made-up and copied numbers earn nothing"),
                    ("lenient", "Lenient: anything carried forward earns"),
                    ("release_1", "Lenient, exactly as when it was published"),
                ],
                default="believable",
                max_length=12,
            ),
        ),
        migrations.AddField(
            model_name="attempt",
            name="given_back",
            field=models.BooleanField(
                default=False,
                help_text="It got more time after its key was shown, so a new attempt is allowed in its place",
            ),
        ),
        migrations.AddField(
            model_name="attempt",
            name="sitting",
            field=models.PositiveSmallIntegerField(default=1),
        ),
        migrations.AddField(
            model_name="attempt",
            name="withdrawn_successor",
            field=models.BigIntegerField(
                blank=True,
                help_text="The id that the next attempt had, if it was withdrawn for repeating this one",
                null=True,
            ),
        ),
        migrations.AddField(
            model_name="override",
            name="sitting",
            field=models.PositiveSmallIntegerField(default=1),
        ),
        migrations.AddField(
            model_name="storedvariant",
            name="key_shown",
            field=models.BooleanField(default=False, help_text="Its student has seen its solution"),
        ),
        migrations.AddField(
            model_name="storedvariant",
            name="sitting",
            field=models.PositiveSmallIntegerField(default=1),
        ),
        migrations.AddField(
            model_name="work",
            name="sitting",
            field=models.PositiveSmallIntegerField(default=1, help_text="The present one; each has its own variants"),
        ),
        migrations.AddConstraint(
            model_name="storedvariant",
            constraint=models.UniqueConstraint(fields=("work", "task", "sitting"), name="one_variant_a_sitting"),
        ),
        migrations.AddField(
            model_name="lateanswers",
            name="accepted_by",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="lateanswers",
            name="attempt",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="late_answers", to="exercises.attempt"
            ),
        ),
    ]
