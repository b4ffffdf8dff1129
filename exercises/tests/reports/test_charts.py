import re

from exercises.reports.charts import spread_chart


def test_the_spread_counts_each_score_once_and_full_marks_in_the_last_band():
    svg = spread_chart([0, 9, 10, 89, 90, 100, 100])
    assert "<desc>0–9 %: 2; 10–19 %: 1; 80–89 %: 1; 90–100 %: 3</desc>" in svg
    heights = dict(re.findall(r'data-band="(\d+)"[^>]* height="(\d+)"', svg))
    assert int(heights["90"]) > int(heights["0"]) > int(heights["10"]) == int(heights["80"])


def test_no_label_of_the_spread_overlaps_or_is_cut_off(label_faults):
    assert label_faults([spread_chart(scores) for scores in ([], [0], [100], list(range(101)) * 20)]) == []
