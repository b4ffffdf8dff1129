from django.db import migrations, models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.state import StateApps


def appoint_oldest_teacher(apps: StateApps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    users = apps.get_model("exercises", "User").objects.using(schema_editor.connection.alias)
    oldest = users.filter(is_teacher=True, is_sample=False).order_by("pk").first()
    if oldest:
        users.filter(pk=oldest.pk).update(is_administrator=True)


class Migration(migrations.Migration):
    dependencies = [
        ("exercises", "0003_keep_what_was_published"),
    ]

    operations = [
        migrations.AddField(
            model_name="user",
            name="is_active",
            field=models.BooleanField(default=True, help_text="A disabled teacher cannot sign in"),
        ),
        migrations.AddField(
            model_name="user",
            name="is_administrator",
            field=models.BooleanField(default=False, help_text="A teacher who looks after the server"),
        ),
        migrations.RunPython(appoint_oldest_teacher, migrations.RunPython.noop),
    ]
