from typing import Any

from django.apps import AppConfig
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.models.signals import post_migrate


def load_tables(**kwargs: Any) -> None:
    from fits.loading import refresh_tables

    executor = MigrationExecutor(connection)
    # After a partial migration the tables may not have today's columns yet.
    if not executor.migration_plan(executor.loader.graph.leaf_nodes("fits")):
        refresh_tables()


class FitsConfig(AppConfig):
    name = "fits"

    def ready(self) -> None:
        post_migrate.connect(load_tables, sender=self)
