"""Compositions, long or wide."""

import pytest

from yearclass.data import Column, TableOptions, read_by_class
from yearclass.errors import InputError

KEYS = [Column("year", "year"), Column("n", required=False)]


def read(path, axis="age", **options):
    frame = read_by_class(path, axis, keys=KEYS, options=TableOptions(**options))
    return sorted(frame.select("year", "category", axis, "value").rows())


@pytest.mark.parametrize(
    "text",
    [
        "year,age,count\n1999,3,10\n1999,21,30\n2000,3,0\n2000,21,5\n",
        "Age,Year,Proportion\n3,1999,10\n3,2000,0\n21+,1999,30\n21+,2000,5\n",
        *(
            f"{header}\n1999,10,30\n2000,0,5\n"
            for header in (
                "year,3,21",
                "year,3,21+",
                "year,X3,X21.",
                "Year,Age 3,Age 21 plus",
                "year,age_3,age_21",
                "year,a3,a21",
                '"","3","21"',
                "Numbers at age, 1999 to 2000\nyear,3,21",
                'Numbers at age\n"","3","21"',
            )
        ),
        '"3" "21"\n"1999" 10 30\n"2000" 0 5\n',
        '"","year","n","X3","X21"\n"1",1999,40,10,30\n"2",2000,5,0,5\n',
        "year,3,21,total\n1999,10,30,40\n2000,0,5,5\n",
    ],
)
def test_unsexed_forms(saved, text):
    expected = [(1999, None, 3, 10), (1999, None, 21, 30), (2000, None, 3, 0), (2000, None, 21, 5)]
    assert read(saved(text)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "year,sex,age,proportion\n1999,M,3,.1\n1999,male,4,.2\n1999,F,3,.3\n1999,Female,4,.4\n",
        "year,age,male,female\n1999,3,.1,.3\n1999,4,.2,.4\n",
        "year,sex,3,4\n1999,m,.1,.2\n1999,f,.3,.4\n",
        "year,M3,M4+,F3,F4+\n1999,.1,.2,.3,.4\n",
        "year;male_3;male_4;female_3;female_4\n1999;0,1;0,2;0,3;0,4\n",
        "year 3M 4M 3F 4F\n1999 .1 .2 .3 .4\n",
    ],
)
def test_sexed_forms(saved, text):
    assert read(saved(text)) == [
        (1999, "female", 3, 0.3),
        (1999, "female", 4, 0.4),
        (1999, "male", 3, 0.1),
        (1999, "male", 4, 0.2),
    ]


@pytest.mark.parametrize("header", ["year;12;12,5", "year;X12;X12.5", "year;L12cm;L12.5cm"])
def test_lengths(saved, header):
    rows = read(saved(f"{header}\n1999;1,5;2\n"), "length")
    assert rows == [(1999, None, 12, 1.5), (1999, None, 12.5, 2)]


def test_the_plus_group_is_marked(saved):
    frame = read_by_class(saved("year,3,4+\n1999,1,2\n"), "age", keys=KEYS)
    assert frame["plus"].to_list() == [False, True]


def test_a_gap_is_a_zero_only_if_the_user_says_so(saved):
    path = saved("year,3,4\n1999,,2\n2000,NA,NA\n")
    with pytest.raises(InputError, match=r'line 2, column "3".*`missing_as_zero = true`'):
        read(path)
    assert read(path, missing_as_zero=True) == [(1999, None, 3, 0), (1999, None, 4, 2)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("year,3+,4\n1999,1,2\n", r"3\+ is not the greatest age"),
        ("year,3,X3\n1999,1,2\n", "A duplicate"),
        ("year,3,4,5-6\n1999,1,2,3\n", '"5-6" names no single age'),
        ("year,3,,5\n1999,1,2,3\n", "Column 3 has numbers but no heading"),
        ("year,M3,4\n1999,1,2\n", "Some headings name a sex"),
        ("year,3,4\n1999,1,-2\n", "-2 is negative"),
        ("year,3,4.5\n1999,1,2\n", "4.5 is not a whole number"),
        ("year,sex,3,4\n1999,1,1,2\n", "`sex_codes = "),
    ],
)
def test_refusals(saved, text, cause):
    with pytest.raises(InputError, match=cause):
        read(saved(text))
