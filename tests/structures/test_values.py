import enum
import itertools
import math
import random
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta, timezone
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import pyiso
from pyiso.structures.palette import number_jointly
from pyiso.structures.values import decode_value, encode_value

NOON = datetime(2020, 1, 2, 12)
CLASSES = [
    [None],
    [0, 0.0, -0.0, False, Decimal("0e99999")],
    [1, 1.0, True, np.int8(1), np.True_, Fraction(1), Decimal("1.0"), 1 + 0j, np.longdouble(1)],
    [0.5, Fraction(1, 2), Decimal("0.5"), np.float32(0.5)],
    [0.1],
    [Fraction(1, 10), Decimal("0.1")],
    [2**53 + 1],
    [2**53, 2.0**53],
    [-(10**400)],
    [math.inf, Decimal("inf")],
    [-math.inf],
    [math.nan, float("nan"), np.float32("nan"), Decimal("nan")],
    [1 + 2j],
    ["1", np.str_("1")],
    [""],
    ["\0"],
    ["\ud800é"],
    [b"1", bytearray(b"1")],
    [b"\0\xff\0"],
    [(1, 2), (1.0, 2)],
    [[1, 2], np.array([1, 2])],
    [((1,), 2)],
    [(math.nan, [1]), (float("nan"), [1])],
    [{1, 2}, frozenset([2, 1.0])],
    [{"a": [1], "b": 2}, {"b": 2, "a": [True]}],
    [{}],
    [set()],
    [date(2020, 1, 2)],
    [NOON, np.datetime64(NOON, "ns")],
    [NOON.replace(tzinfo=UTC), NOON.replace(hour=13, tzinfo=timezone(timedelta(hours=1)))],
    [timedelta(days=-1)],
]
VALUES = [(index, value) for index, values in enumerate(CLASSES) for value in values]


def test_bytes_are_equal_exactly_for_equal_values_and_never_a_prefix():
    for (i, first), (j, second) in itertools.product(VALUES, repeat=2):
        assert encode_value(first).startswith(encode_value(second)) == (i == j), (first, second)


@pytest.mark.parametrize("ordered", [False, True])
def test_numbers_are_equal_exactly_for_equal_values(ordered):
    (numbers,), palette = number_jointly([[value for _, value in VALUES]], ordered=ordered)
    assert (
        len(palette) == len(CLASSES) == len(set(zip(numbers, (i for i, _ in VALUES), strict=True)))
    )


def test_decoding_gives_an_equal_value():
    for _, value in VALUES:
        data = encode_value(value)
        back, end = decode_value(b"xx" + data + b"yy", 2)
        assert (encode_value(back), end) == (data, len(data) + 2)


def test_the_bytes_never_change():
    value = (None, -256, 1.5, "é", [b"\0"], {2, 1}, {"a": math.nan})
    assert encode_value(value).hex(" ") == (
        "07 01 02 7e 00 00 02 81 01 7e fe ff 05 c3 a9 00 00 08 06 00 ff 00 00 00 "
        "09 02 81 01 00 02 81 02 00 00 0a 05 61 00 00 03 00 00"
    )


def test_bytes_sort_as_numbers_strings_and_tuples_do():
    rng = random.Random(0)
    numbers = [
        math.inf,
        -math.inf,
        5e-324,
        *(sign * 256**k for k in (125, 126) for sign in (1, -1)),
    ]
    numbers += [Fraction(rng.randint(-300, 300), rng.randint(1, 12)) for _ in range(400)]
    numbers += [rng.uniform(-3, 3) for _ in range(100)]
    strings = ["".join(rng.choices("\0aé\U0001f600", k=rng.randrange(4))) for _ in range(200)]
    tuples = [tuple(rng.choices(strings, k=rng.randrange(3))) for _ in range(200)]
    for values in (numbers, strings, tuples):
        assert sorted(values, key=encode_value) == sorted(values)
        assert [decode_value(encode_value(value))[0] for value in values] == values


@dataclass
class Atom:
    element: str


@pytest.mark.parametrize(
    "value",
    [
        object(),
        Atom("C"),
        [len],
        enum.Enum("Side", "left").left,
        np.datetime64(1, "ns"),
        Decimal("1e999999"),
    ],
)
def test_a_value_without_stable_bytes_is_refused(value):
    with pytest.raises(pyiso.InputError, match="no stable encoding"):
        encode_value(value)


def test_objects_with_only_equality_can_still_be_numbered():
    (first, second), _ = number_jointly([[Atom("C"), Atom("O")], [Atom("O"), [Atom("C")]]])
    assert (first.tolist(), second.tolist()) == ([0, 1], [1, 2])


def test_a_value_that_contains_itself_is_refused():
    loop = {}
    loop["self"] = [loop]
    for use in (encode_value, lambda value: number_jointly([[value]])):
        with pytest.raises(pyiso.LimitError, match="nesting"):
            use(loop)


def test_damaged_bytes_give_a_value_or_an_input_error():
    rng, data = random.Random(0), encode_value([values[0] for values in CLASSES])
    refused = 0
    for _ in range(1500):
        place = rng.randrange(len(data))
        try:
            decode_value(data[:place] + rng.randbytes(1) + data[place + rng.randrange(3) :])
        except pyiso.InputError:
            refused += 1
    assert refused
