import pytest
from django.utils import translation

from exercises.kinds.registry import KINDS
from exercises.tests.kind_helpers import generated_task

SLUGS = ("terms", "convert_basis", "draw_fit", "read_diagram", "choose_fit", "chain", "inspection", "heat")
# The ends of what a teacher can set, where labels are longest and zones thinnest.
EXTREMES = (
    {"sizes_mm": ["2.5"], "fits": ["H6/p5"], "classes": ["h01"]},
    {"sizes_mm": ["3000"], "fits": ["H7/u6"], "classes": ["d11"]},
    {"sizes_mm": ["45"], "fits": ["H7/a11", "H7/zc7"], "classes": ["js7"]},
)


def pictures(tables, slug):
    cases = [*((seed, {}) for seed in range(12)), *enumerate(EXTREMES)]
    for level in KINDS[slug].levels:
        for seed, settings in cases:
            task = generated_task(tables, slug, seed, level=level, **settings)
            for group in task.groups:
                yield group.solution().picture
                yield group.picture and group.picture()
                yield group.drawn and group.drawn(task.key_answers(), True)


@pytest.mark.parametrize("language", ["en", "cs"])
@pytest.mark.parametrize("slug", SLUGS)
def test_no_label_overlaps_or_is_cut_off(tables, label_faults, slug, language):
    with translation.override(language):
        drawn = sorted(set(filter(None, pictures(tables, slug))))
    assert len(drawn) > 20
    assert label_faults(drawn) == []
