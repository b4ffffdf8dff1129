import unicodedata
from collections import defaultdict

from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.state import StateApps


def note_namesakes(apps: StateApps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    alias = schema_editor.connection.alias
    alike = defaultdict(list)
    for membership in apps.get_model("exercises", "Membership").objects.using(alias).select_related("student"):
        student = membership.student
        letters = unicodedata.normalize("NFKD", f"{student.given_name} {student.family_name}").casefold()
        words = "".join(letter for letter in letters if not unicodedata.combining(letter)).split()
        alike[membership.classroom_id, *sorted(words)].append(student.pk)
    for ids in alike.values():
        if len(ids) > 1:
            apps.get_model("exercises", "User").objects.using(alias).filter(pk__in=ids).update(has_namesake=True)


class Migration(migrations.Migration):
    dependencies = [("exercises", "0006_the_school_year")]

    operations = [migrations.RunPython(note_namesakes, migrations.RunPython.noop)]
