"""The workshop's own slips, for `slips.py`: made by changing the first problem's figures, or the key by hand."""

from contextlib import suppress
from copy import deepcopy
from decimal import Decimal

from fits.iso286.classes import read_class
from fits.iso286.limits import derive
from fits.iso286.refusal import Refusal
from fits.workshop.general import Subject, general_for


class _Sheet:
    def __init__(self, tables, kind, data, task):
        self.tables, self.kind, self.data, self.key = tables, kind, data, task.key_answers()
        self.values = {part.id.removeprefix("problem1_"): part.key for part in task.groups[0].parts}

    def problem(self, index=0):
        return deepcopy(self.data["problems"][index])

    def worked_with(self, changed, index=0):
        problems = list(self.data["problems"])
        problems[index] = changed
        return self.kind.task(self.tables, {"problems": problems}).key_answers()

    def having(self, **values):
        return self.key | {f"problem1_{name}": f"{round(value, 4):f}" for name, value in values.items()}


def _set(size, upper_um, lower_um):
    size |= {"upper_um": str(upper_um), "lower_um": str(lower_um)}


def _press_fit(sheet):
    smooth = sheet.problem()
    smooth["joint"]["smoothing_um"] = "0"
    yield "missing_smoothing", sheet.worked_with(smooth)
    if "torque_nm" in sheet.values:
        yield "wrong_lever", sheet.having(torque_nm=2 * sheet.values["torque_nm"])
    if "force_n" in sheet.values:
        yield "wrong_prefix", sheet.having(force_n=sheet.values["force_n"] / 1000)
    else:
        yield "missing_safety", sheet.worked_with(sheet.problem() | {"safety": "1"})


def _bearing_seat(sheet):
    problem = sheet.problem()
    ring = problem["seats"][0]["fit"]["hole"]
    _set(ring, *derive(sheet.tables, Decimal(ring["nominal_mm"]), read_class("H7"))[:2])
    yield "ring_as_class", sheet.worked_with(problem)


def _parallel_key(sheet):
    problem = sheet.problem()
    keyway = problem["keyways"][0]
    for size in keyway["fit"].values():
        _set(size, *derive(sheet.tables, Decimal(keyway["diameter_mm"]), read_class(size["class"]))[:2])
    yield "diameter_for_width", sheet.worked_with(problem)


def _limit_gauge(sheet):
    yield "swapped_gauge", sheet.having(go_mm=sheet.values["no_go_mm"], no_go_mm=sheet.values["go_mm"])


def _mating_part(sheet):
    problem = sheet.problem()
    _set(problem["known"], 0, 0)
    worked = sheet.worked_with(problem)
    yield "nominal_mate", sheet.key | {name: text for name, text in worked.items() if "_mate_" in name}


def _selective_assembly(sheet):
    problem = sheet.problem()
    counted = "group" if "group" in problem else "groups"
    yield "wrong_group", sheet.worked_with(problem | {counted: problem[counted] - 1})


def _sharing_out(sheet):
    problem = sheet.problem()
    if problem["grade"]:
        size_mm = float(problem["links"][0]["nominal_mm"])
        yield "size_for_mean", sheet.having(unit1=Decimal(f"{0.45 * size_mm ** (1 / 3) + size_mm / 1000:.3f}"))
        return
    made = len(problem["links"]) - 1
    divisor = Decimal(made) if problem["statistical"] else Decimal(made).sqrt()
    yield "wrong_sum", sheet.having(each_um=round(sheet.values["left_um"] / divisor))


def _general_tolerance(sheet):
    for index in range(2):
        problem = sheet.problem(index)
        if problem["subject"] == "length":
            continue
        if problem["subject"] == "edge":
            mistake, table, size_mm = "wrong_table", Subject.LENGTH, Decimal(problem["size_mm"])
        else:
            mistake, table, size_mm = "longer_leg", Subject.ANGLE, max(map(Decimal, problem["legs_mm"]))
        with suppress(Refusal):  # the class v has no lengths up to 3 mm
            read = general_for(sheet.tables, table, size_mm, problem["class"])
            yield mistake, sheet.worked_with(problem | {"plus_minus": str(read.plus_minus)}, index)


_BY_KIND = {
    "press_fit": _press_fit,
    "bearing_seat": _bearing_seat,
    "parallel_key": _parallel_key,
    "limit_gauge": _limit_gauge,
    "mating_part": _mating_part,
    "selective_assembly": _selective_assembly,
    "sharing_out": _sharing_out,
    "general_tolerance": _general_tolerance,
}


def in_the_workshop(tables, kind, data, task):
    return _BY_KIND[kind.slug](_Sheet(tables, kind, data, task)) if kind.topic == "workshop" else ()
