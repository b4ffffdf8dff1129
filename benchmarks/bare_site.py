"""Settings and routes for the load runs: the real site, plus the two bare views that it is measured against."""

from config.settings import *  # noqa: F403

ROOT_URLCONF = "benchmarks.bare_views"
