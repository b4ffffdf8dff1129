import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import exercises.models.assignments
import exercises.models.classes


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="User",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                ("last_login", models.DateTimeField(blank=True, null=True, verbose_name="last login")),
                ("username", models.CharField(max_length=150, unique=True)),
                ("given_name", models.CharField(max_length=100)),
                ("family_name", models.CharField(max_length=100)),
                ("email", models.EmailField(blank=True, max_length=254)),
                ("is_teacher", models.BooleanField(default=False)),
                ("is_sample", models.BooleanField(default=False, help_text="Made up by `zeroline demo`")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Assignment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("title", models.CharField(max_length=120)),
                ("instructions", models.TextField(blank=True)),
                (
                    "mode",
                    models.CharField(
                        choices=[("homework", "Homework"), ("test", "Test"), ("paper", "Paper test")],
                        default="homework",
                        max_length=10,
                    ),
                ),
                (
                    "seed",
                    models.CharField(
                        default=exercises.models.assignments.new_seed, help_text="Never shown to anyone", max_length=32
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("published_at", models.DateTimeField(blank=True, null=True)),
                ("opens_at", models.DateTimeField(blank=True, null=True)),
                ("due_at", models.DateTimeField(blank=True, null=True)),
                ("late_until", models.DateTimeField(blank=True, help_text="Empty: late work is not taken", null=True)),
                ("late_penalty_percent", models.PositiveSmallIntegerField(default=0)),
                ("max_attempts", models.PositiveSmallIntegerField(default=1)),
                (
                    "counts",
                    models.CharField(
                        choices=[("best", "The best attempt"), ("last", "The last attempt")],
                        default="best",
                        max_length=10,
                    ),
                ),
                ("time_limit_minutes", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("follow_through_percent", models.PositiveSmallIntegerField(default=100)),
                (
                    "show_score",
                    models.CharField(
                        choices=[
                            ("hand_in", "After handing in"),
                            ("closed", "After the deadline"),
                            ("released", "When I release the results"),
                        ],
                        default="hand_in",
                        max_length=10,
                    ),
                ),
                (
                    "show_feedback",
                    models.CharField(
                        choices=[
                            ("hand_in", "After handing in"),
                            ("closed", "After the deadline"),
                            ("released", "When I release the results"),
                        ],
                        default="hand_in",
                        max_length=10,
                    ),
                ),
                (
                    "show_solution",
                    models.CharField(
                        choices=[
                            ("hand_in", "After handing in"),
                            ("closed", "After the deadline"),
                            ("released", "When I release the results"),
                        ],
                        default="hand_in",
                        max_length=10,
                    ),
                ),
                (
                    "released",
                    models.BooleanField(default=False, help_text="Shows the results, whatever the three above say"),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="AssignmentTask",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("position", models.PositiveSmallIntegerField()),
                ("kind", models.CharField(max_length=40)),
                ("settings", models.JSONField(default=dict, help_text="Settings.as_json()")),
                ("points", models.DecimalField(decimal_places=2, max_digits=5)),
                (
                    "variety",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="How many variants with different answers there are; empty for plenty",
                        null=True,
                    ),
                ),
                (
                    "assignment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="tasks", to="exercises.assignment"
                    ),
                ),
            ],
            options={
                "ordering": ["position", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Classroom",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=100)),
                ("time_zone", models.CharField(default="Europe/Prague", max_length=64)),
                (
                    "grade_bounds",
                    models.JSONField(
                        default=exercises.models.classes.default_grade_bounds,
                        help_text="Lowest percentages of grades 1 to 4",
                    ),
                ),
                ("archived", models.BooleanField(default=False)),
                (
                    "join_code",
                    models.CharField(default=exercises.models.classes.new_join_code, max_length=16, unique=True),
                ),
                ("join_open", models.BooleanField(default=True)),
                ("teachers", models.ManyToManyField(related_name="taught_classes", to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.AddField(
            model_name="assignment",
            name="classroom",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="assignments", to="exercises.classroom"
            ),
        ),
        migrations.CreateModel(
            name="FitList",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=60)),
                ("fits", models.JSONField(default=list)),
                (
                    "teacher",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="fit_lists",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Invitation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("token_hash", models.CharField(max_length=64, unique=True)),
                ("expires_at", models.DateTimeField(null=True)),
                (
                    "classroom",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="invitations",
                        to="exercises.classroom",
                    ),
                ),
                (
                    "invited_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="invitations",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "classroom",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="memberships",
                        to="exercises.classroom",
                    ),
                ),
                (
                    "student",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="memberships",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="classroom",
            name="students",
            field=models.ManyToManyField(
                related_name="classes", through="exercises.Membership", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.CreateModel(
            name="Remark",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(auto_now_add=True)),
                ("why", models.CharField(blank=True, max_length=500)),
                ("changes", models.JSONField(default=dict, help_text="What was changed; it names no student")),
                (
                    "assignment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="remarks", to="exercises.assignment"
                    ),
                ),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="VoidedPart",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(auto_now_add=True)),
                ("why", models.CharField(blank=True, max_length=500)),
                ("part_id", models.CharField(blank=True, help_text="Empty for the whole task", max_length=80)),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "task",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="voided_parts",
                        to="exercises.assignmenttask",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Work",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "waived",
                    models.BooleanField(default=False, help_text="Gave up further attempts to see the solution"),
                ),
                (
                    "assignment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="works", to="exercises.assignment"
                    ),
                ),
                (
                    "membership",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="works", to="exercises.membership"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="StoredVariant",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("variant", models.JSONField(help_text="A kinds.base.Variant")),
                ("fingerprint", models.CharField(help_text="Equal where the answers can be copied", max_length=16)),
                (
                    "task",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="variants",
                        to="exercises.assignmenttask",
                    ),
                ),
                (
                    "work",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="variants", to="exercises.work"
                    ),
                ),
            ],
            options={
                "ordering": ["task__position", "task_id"],
            },
        ),
        migrations.CreateModel(
            name="Override",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(auto_now_add=True)),
                ("why", models.CharField(blank=True, max_length=500)),
                ("part_id", models.CharField(blank=True, max_length=80)),
                ("old", models.DecimalField(blank=True, decimal_places=6, max_digits=10, null=True)),
                (
                    "new",
                    models.DecimalField(
                        blank=True, decimal_places=6, help_text="Empty takes it back", max_digits=10, null=True
                    ),
                ),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "task",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="exercises.assignmenttask",
                    ),
                ),
                (
                    "work",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="overrides", to="exercises.work"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Extension",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("due_at", models.DateTimeField(blank=True, null=True)),
                (
                    "extra_minutes",
                    models.PositiveSmallIntegerField(default=0, help_text="Added to the time limit and the deadline"),
                ),
                ("extra_attempts", models.PositiveSmallIntegerField(default=0)),
                ("granted_at", models.DateTimeField(auto_now=True)),
                (
                    "granted_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "work",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="extension", to="exercises.work"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Comment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("text", models.TextField()),
                ("at", models.DateTimeField(auto_now=True)),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "work",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="comment", to="exercises.work"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Attempt",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveSmallIntegerField()),
                ("ends_at", models.DateTimeField(blank=True, null=True)),
                ("started_at", models.DateTimeField()),
                ("answers", models.JSONField(default=dict, help_text="Raw text by AssignmentTask.prefix + part id")),
                ("revision", models.PositiveIntegerField(default=0, help_text="Grows with every save")),
                ("tab", models.CharField(blank=True, help_text="The browser tab that saved last", max_length=32)),
                ("saved_at", models.DateTimeField(blank=True, null=True)),
                (
                    "ending",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("handed_in", "Handed In"),
                            ("time_up", "Time Up"),
                            ("paper", "Paper"),
                            ("points", "Points"),
                        ],
                        default="open",
                        max_length=10,
                    ),
                ),
                ("handed_in_at", models.DateTimeField(blank=True, null=True)),
                ("stored_marks", models.JSONField(default=dict, help_text="Read and set through `marks`")),
                (
                    "entered_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "student",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="attempts",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "work",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="attempts", to="exercises.work"
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
            },
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.UniqueConstraint(fields=("classroom", "student"), name="one_membership"),
        ),
        migrations.AddConstraint(
            model_name="voidedpart",
            constraint=models.UniqueConstraint(fields=("task", "part_id"), name="voided_once"),
        ),
        migrations.AddConstraint(
            model_name="work",
            constraint=models.UniqueConstraint(fields=("assignment", "membership"), name="one_work"),
        ),
        migrations.AddConstraint(
            model_name="storedvariant",
            constraint=models.UniqueConstraint(fields=("work", "task"), name="one_variant"),
        ),
        migrations.AddConstraint(
            model_name="attempt",
            constraint=models.UniqueConstraint(fields=("work", "number"), name="one_attempt_a_number"),
        ),
        migrations.AddConstraint(
            model_name="attempt",
            constraint=models.UniqueConstraint(
                condition=models.Q(("ending", "open")), fields=("work",), name="one_open_attempt"
            ),
        ),
    ]
