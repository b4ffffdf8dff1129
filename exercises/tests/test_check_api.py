import pytest

pytestmark = pytest.mark.usefixtures("tables")


@pytest.fixture
def post(client):
    def post(task, headers=None, **answers):
        return client.post("/api/v1/check", {"task": task, "answers": answers}, "application/json", headers=headers)

    return post


@pytest.fixture
def check(post):
    def check(task, **answers):
        parts = post(task, **answers).json()["parts"]
        assert list(parts) == list(answers)
        assert all(part["feedback"] for part in parts.values())
        return [f"{part['verdict']} {part['mistake'] or ''}".strip() for part in parts.values()]

    return check


def test_marks_the_parts_sent(post):
    response = post("45H7/f7", shaft_lower_um="−50", shaft_min_mm="44,950", kind="clearance")
    right = {"verdict": "correct", "mistake": None, "feedback": "Correct", "credit": 1}
    parts = dict.fromkeys(("shaft_lower_um", "shaft_min_mm", "kind"), right)
    assert response.json() == {"read_as": "45 H7/f7", "warnings": [], "parts": parts}


def test_every_verdict(check):
    answers = {"hole_upper_um": "25", "hole_max_mm": "30.025", "hole_lower_um": "0", "kind": "?", "shaft_min_mm": ""}
    assert check("30 H7/f7", **answers) == ["wrong wrong_row", "follow_through", "correct", "unreadable", "blank"]


@pytest.mark.parametrize(
    ("task", "answers", "expected"),
    [
        ("45 H7/f7", {"max_clearance_um": "75", "min_clearance_um": "25"}, ["correct"] * 2),
        ("45 H7/k6", {"max_clearance_um": "23", "max_interference_um": "−18"}, ["correct"] * 2),
        ("45 H7/p6", {"max_interference_um": "42", "min_interference_um": "-1"}, ["correct"] * 2),
        ("25 H7/s6", {"max_interference_um": "35"}, ["wrong wrong_pair"]),
        ("45 H7/f7", {"max_clearance_um": "25", "min_clearance_um": "75"}, ["wrong swapped_limits"] * 2),
        ("45 H7/f7", {"hole_upper_um": "27", "max_clearance_um": "77"}, ["wrong", "follow_through"]),
        ("45 H7/k6", {"kind": "clearance", "min_clearance_um": "-18"}, ["wrong", "follow_through"]),
        ("45 H7/k6", {"min_clearance_um": "-18"}, ["correct"]),
        ("45 H7/f7", {"kind": "clearance", "max_interference_um": "25"}, ["correct", "wrong"]),
        ("45 H7/f7", {"shaft_upper_um": "10", "max_interference_um": "10"}, ["wrong", "follow_through"]),
        ("50 +0.10/+0.05 | 50 0/-0.2", {"max_clearance_um": "0,3 mm"}, ["correct"]),
    ],
)
def test_extremes_go_by_name(check, task, answers, expected):
    assert check(task, **answers) == expected


@pytest.mark.parametrize("name", ["hole_upper_um", "size_upper_um", "upper_um"])
def test_one_size(check, name):
    assert check("30 H7", **{name: "+25"}) == ["wrong wrong_row"]


def test_written_deviations_may_be_either_feature_and_have_a_grade(check):
    assert check("10 +0.10/+0.02", shaft_max_mm="10.1", grade="IT11") == ["correct"] * 2


def test_json_numbers_and_null(check):
    marks = check("45 H7", upper_um=25, max_mm=45.025, min_mm=None, lower_um=1e300)
    assert marks == ["correct", "correct", "blank", "unreadable"]


def test_the_noise_of_a_scripts_floats_is_not_held_against_it(check):
    assert check("45 H7/f7", max_clearance_um=(45.025 - 44.95) * 1000, hole_upper_um=25.001) == ["correct", "wrong"]


def test_feedback_is_in_the_language_asked_for(post):
    part = post("30 H7", {"Accept-Language": "cs"}, upper_um="25").json()["parts"]["upper_um"]
    assert "sousedního rozsahu" in part["feedback"]
    assert "21" not in part["feedback"]


@pytest.mark.parametrize(
    ("task", "answers", "code"),
    [
        ("10 H7/t6", {}, "class_not_defined"),
        ("4" * 201, {}, "too_long"),
        (45, {}, "invalid_request"),
        ("45 H7/f7", {"colour": "1"}, "unknown_part"),
        ("45 H7/f7", {"extreme_1": "75"}, "unknown_part"),
        ("45 f7", {"hole_upper_um": "1"}, "unknown_part"),
        ("45 H7", {"hole_upper_um": "1", "upper_um": "2"}, "repeated_part"),
        ("45 H7", {"upper_um": True}, "invalid_request"),
        ("45 H7", {"upper_um": ["25"]}, "invalid_request"),
    ],
)
def test_refusals(post, task, answers, code):
    response = post(task, **answers)
    assert (response.status_code, response.json()["error"]["code"]) == (422, code)


@pytest.mark.parametrize(("upper", "limit", "credit"), [("27", "45.027", 1), ("1", "45.001", 0)])
def test_credit_says_whether_following_through_earns(post, upper, limit, credit):
    parts = post("45 H7", hole_upper_um=upper, hole_max_mm=limit).json()["parts"].values()
    assert [(part["verdict"], part["credit"]) for part in parts] == [("wrong", 0), ("follow_through", credit)]
