"""The workshop's calculations against published examples and printed tables, and their identities."""

from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fits.iso286.limits import class_fit
from fits.iso286.reading import read_size
from fits.iso286.refusal import Refusal
from fits.iso286.selection import Wanted, select
from fits.workshop.bearings import LoadCase, Ring, check_diameters, seat, usual_housings, usual_shafts
from fits.workshop.gauges import gauge_for
from fits.workshop.general import Subject, general_for
from fits.workshop.keys import Tightness, key_joint
from fits.workshop.mating import mate, paired
from fits.workshop.measures import read_measure
from fits.workshop.press import Elastic, Joint, Load, check_interference, press_fit, usable_interference
from fits.workshop.press_input import READERS, joint_of
from fits.workshop.sharing import Method, OpenLink, share_out, tolerance_unit_um
from fits.workshop.sorting import groups_needed, read_group_count, sort_into

D = Decimal
quick = settings(max_examples=60, derandomize=True, deadline=None)
LINKS = [OpenLink(name, D(size)) for name, size in zip("ABC", (20, 40, 60), strict=True)]


def example_joint(tables, **changes):
    return joint_of(tables, D(40), {"length": D(50), "hub_outer": D(80), "hub_rz": D(6), "shaft_rz": D(4)} | changes)


def size(tables, text):
    return read_size(tables, text)[0]


def clearances(found):
    return found.min_clearance_um, found.max_clearance_um


def test_the_published_press_fit(tables):
    found = press_fit(example_joint(tables), class_fit(tables, D(40), "H7/s6"))
    figures = (
        found.min_pressure_mpa,
        found.max_pressure_mpa,
        found.axial_force_n / 1000,
        found.press_in_force_n / 1000,
    )
    assert [float(round(value, 1)) for value in figures] == [27.6, 108.3, 17.3, 68.0]
    assert (round(found.torque_nm), round(found.hub_hoop_mpa, 1)) == (346, D("180.5"))
    assert (round(found.hub_limit_mpa, 1), found.hub_yields, found.shaft_yields) == (D("153.7"), False, False)


def test_the_published_load_and_the_fits_that_carry_it(tables):
    joint = example_joint(tables)
    found = usable_interference(joint, Load(D(200), safety=D("1.5")))
    assert (round(found.needed_mpa, 1), round(found.min_interference_um, 1)) == (D("23.9"), D("16.1"))
    fits = select(tables, D(40), found.wanted).fits
    assert class_fit(tables, D(40), "H7/s6") in fits
    assert all(press_fit(joint, fit).torque_nm >= 300 and not press_fit(joint, fit).hub_yields for fit in fits)


@pytest.mark.parametrize(("loosening_um", "moves"), [(10, (10, 0)), (-10, (0, -10))])
def test_a_joint_must_do_both_cold_and_at_work(tables, loosening_um, moves):
    cold, hot = (usable_interference(example_joint(tables), Load(D(200)), D(1), D(um)) for um in (0, loosening_um))
    assert (
        hot.min_interference_um - cold.min_interference_um,
        hot.max_interference_um - cold.max_interference_um,
    ) == moves


def test_grey_iron_keeps_a_safety_of_two_and_a_bare_modulus_has_no_strength(tables):
    assert round(example_joint(tables, hub_material="cast_iron").hub_limit_mpa(), 1) == D("54.1")  # .75 · 250 / 2√3
    assert example_joint(tables, hub_e=D(70000)).hub_limit_mpa() is None


@quick
@given(st.integers(1, 500), st.integers(101, 500), st.integers(0, 95), st.integers(1, 900), st.integers(0, 20))
def test_pressure_to_interference_and_back(diameter, outer_percent, bore_percent, pressure, smoothing):
    hub, shaft = Elastic(D(69000), D("0.33")), Elastic(D(210000), D("0.3"))
    outer, bore = D(diameter * outer_percent) / 100, D(diameter * bore_percent) / 100
    joint = Joint(D(diameter), D(30), outer, bore, D("0.1"), hub, shaft, D(smoothing))
    assert abs(joint.pressure_mpa(joint.interference_um(D(pressure))) - pressure) < D("1e-15")
    force_n = joint.force_n(D(pressure))
    assert abs(Load(joint.torque_nm(force_n)).force_n(D(diameter)) - force_n) < D("1e-12")


@pytest.mark.parametrize(
    ("ring", "diameter", "name", "expected"),
    [
        ("inner", "35", "k6", (-30, -2)),
        ("inner", "30", "K 6", (-25, -2)),
        ("inner", "0.6", "h6", (-8, 6)),
        ("outer", "80", "h7", (0, 43)),
    ],
)
def test_bearing_seats(tables, ring, diameter, name, expected):
    assert clearances(seat(tables, Ring(ring), D(diameter), name).fit) == expected


def test_usual_seats():
    assert [usual_shafts(LoadCase.INNER, False, D(bore)) for bore in (18, 100, 140)] == [("j5",), ("k5", "k6"), ("m5",)]
    assert usual_shafts(LoadCase.INNER, True, D(10)) == ()
    assert (usual_shafts(LoadCase.OUTER, True, D(10)), usual_housings(LoadCase.OUTER, True)) == (("g6", "h6"), ("M7",))


def test_the_published_key(tables):
    joint = key_joint(tables, D(45))
    assert joint.row[2:] == (14, 9, D("5.5"), D("0.2"), D("3.8"), D("0.2"))
    assert (joint.in_shaft.hole.min_mm, joint.in_shaft.hole.max_mm) == (D("13.957"), 14)
    assert key_joint(tables, D(44)).row.width_mm == 12
    assert clearances(key_joint(tables, D(45), Tightness.FREE).in_hub) == (50, 163)
    assert clearances(key_joint(tables, D(45), Tightness.CLOSE).in_hub) == (-61, 25)


def test_the_published_gauges(tables):
    assert gauge_for(size(tables, "25 H7"))[2:] == (25, D("25.021"))
    assert gauge_for(size(tables, "25 g6"))[2:] == (D("24.993"), D("24.980"))


def test_a_hole_for_a_bought_pin(tables):
    found = mate(tables, size(tables, "8 m6"), Wanted(D(2), D(30)))  # the pin is +15/+6
    assert (found.widest.min_mm, found.widest.max_mm) == (D("8.017"), D("8.036"))
    assert [str(one.tolerance_class) for one in found.classes[:2]] == ["EF7", "E6"]


@quick
@given(st.sampled_from(["8 m6", "45 H7", "120 f7", "30 P7"]), st.integers(-150, 150), st.integers(36, 300))
def test_the_widest_mate_gives_exactly_the_wanted_range(tables, text, least, span):
    wanted = Wanted(D(least), D(least + span))
    found = mate(tables, size(tables, text), wanted)
    assert clearances(paired(found.known, found.widest)) == (least, least + span)
    assert all(wanted.holds(paired(found.known, other)) for other in found.classes)


def test_the_published_sorting(tables):
    fit = class_fit(tables, D(30), "H8/f8")
    assert [clearances(group) for group in sort_into(fit, 3).groups] == [(42, 64)] * 3
    assert [groups_needed(fit, Wanted(D(low), D(high))) for low, high in ((20, 86), (42, 64), (43, 64))] == [1, 3, 4]


@quick
@given(st.sampled_from(["H7/g6", "H8/f8", "H7/s6", "F8/h6"]), st.integers(1, 20))
def test_groups_fill_the_zones_and_each_spans_its_share(tables, name, count):
    fit = class_fit(tables, D(45), name)
    groups = sort_into(fit, count).groups
    assert [fit.hole.lower_um, *(group.hole.upper_um for group in groups)] == [
        *(group.hole.lower_um for group in groups),
        fit.hole.upper_um,
    ]
    for group in groups:
        assert abs(group.max_clearance_um - group.min_clearance_um - fit.tolerance_um / count) <= D("0.01")


def test_the_published_sharing(tables):
    assert [tolerance_unit_um(tables, link.nominal_mm) for link in LINKS] == [D("1.307"), D("1.561"), D("1.856")]
    equal = [share_out(tables, LINKS, D(300), Method.EQUAL_TOLERANCE, rss).tolerance_um for rss in (False, True)]
    assert [round(value) for value in equal] == [100, 173]
    graded = [share_out(tables, LINKS, D(300), Method.EQUAL_GRADE, rss) for rss in (False, True)]
    assert [(round(one.units, 1), one.grade, round(one.total_um)) for one in graded] == [
        (D("63.5"), "9", 188),
        (D("108.9"), "11", 280),
    ]


def test_the_table_overrules_the_units_and_bought_parts_come_off_first(tables):
    found = share_out(tables, LINKS, D(303), Method.EQUAL_GRADE)  # 64.1 units, but IT10 adds up to 304
    assert found.grade == "9"
    links = [*LINKS, OpenLink("D", D(18), D(400))]
    assert share_out(tables, links, D(700), Method.EQUAL_TOLERANCE).tolerance_um == 100
    assert share_out(tables, links, D(500), Method.EQUAL_TOLERANCE, True).left_um == 300


@quick
@given(st.lists(st.integers(1, 3150), min_size=1, max_size=6), st.integers(700, 90000), st.booleans())
def test_shares_never_add_up_to_more_than_there_is(tables, sizes, closing, statistical):
    links = [OpenLink(str(index), D(nominal)) for index, nominal in enumerate(sizes)]
    for method in Method:
        assert 0 < share_out(tables, links, D(closing), method, statistical).total_um <= closing


@pytest.mark.parametrize(
    ("subject", "size_mm", "accuracy", "printed"),
    [
        ("edge", "2", "m", "±0.2 mm"),
        ("edge", "0.5", "c", "±0.4 mm"),
        ("edge", "6.5", "v", "±2 mm"),
        ("angle", "40", "m", "±0°30′"),
        ("angle", "10", "c", "±1°30′"),
        ("angle", "401", "f", "±0°5′"),
        ("length", "120", "m", "±0.3 mm"),
    ],
)
def test_general_tolerances(tables, subject, size_mm, accuracy, printed):
    assert general_for(tables, Subject(subject), D(size_mm), accuracy).printed == printed


@pytest.mark.parametrize(
    ("field", "call"),
    [
        ("hub_outer", lambda t: example_joint(t, hub_outer=D(40))),
        ("shaft_bore", lambda t: example_joint(t, shaft_bore=D(40))),
        ("hub_material", lambda t: example_joint(t, hub_material="wood")),
        ("q", lambda t: check_interference(class_fit(t, D(40), "H7/h6"))),
        ("torque", lambda t: usable_interference(example_joint(t), Load(D(5000))).wanted),
        ("torque", lambda t: usable_interference(example_joint(t), Load(D(0)))),
        ("bore", lambda t: seat(t, Ring.INNER, D(501), "k6")),
        ("housing", lambda t: seat(t, Ring.OUTER, D(80), "Q7")),
        ("outer", lambda t: check_diameters(D(40), D(40))),
        ("diameter", lambda t: key_joint(t, D(6))),
        ("feature", lambda t: gauge_for(size(t, "30 ±0.1"))),
        ("max", lambda t: mate(t, size(t, "8 m6"), Wanted(D(2), D(11)))),
        ("min", lambda t: groups_needed(class_fit(t, D(30), "H8/f8"), Wanted(D(53), D(80)))),
        ("closing_tolerance_um", lambda t: share_out(t, LINKS, D(20), Method.EQUAL_GRADE)),
        ("size", lambda t: general_for(t, Subject.EDGE, D("0.4"), "m")),
    ],
)
def test_a_refusal_names_its_field(tables, field, call):
    with pytest.raises(Refusal) as refusal:
        call(tables)
    assert refusal.value.field == field


@pytest.mark.parametrize("text", ["346", "346 Nm", "346N·m", "346 N.m", "346 n m", "0,346 kNm", "346 000 Nmm"])
def test_a_torque_as_people_type_it(text):
    assert read_measure(text, "N·m") == 346


@pytest.mark.parametrize(
    ("read", "text"),
    [(READERS["torque"], "5 kN"), (READERS["hub_e"], "210"), (READERS["friction"], "0"), (read_group_count, "2.5")],
)
def test_a_wrong_unit_or_an_impossible_value_is_refused(read, text):
    with pytest.raises(Refusal):
        read(text)
