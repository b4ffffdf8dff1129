"""Worked examples from teachers' handouts that several tests of the tools share."""

# Size, the wanted signed clearances, the answer and its clearances.
SELECTIONS = [
    (10, 12, 63, "H8/f8", 13, 57),
    (10, -37, -4, "H7/r7", -34, -4),
    (10, -31, 18, "H8/m8", -28, 16),
    (40, 24, 92, "H8/f7", 25, 89),
]
# At 45 mm: the fit, its kind and its signed clearances.
SET_OF_EIGHT = [
    ("H11/d11", "clearance", 80, 400),
    ("H8/e8", "clearance", 50, 128),
    ("H7/f7", "clearance", 25, 75),
    ("H7/g6", "clearance", 9, 50),
    ("H7/h6", "clearance", 0, 41),
    ("H7/k6", "transition", -18, 23),
    ("H7/p6", "interference", -42, -1),
    ("H7/s7", "interference", -68, -18),
]
FIRMS_LIST = "H7 with e8 f7 g6 h6 js6 k6 m6 n6 p6 r6 s6; H8 with f7 h7 js7 k7 n7 e8 h8 d9 h9; H11 with a11 h11"
