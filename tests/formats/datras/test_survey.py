"""Numbers at length and the index, against arithmetic on the records."""

import math
import re
import zipfile

import polars as pl
import pytest

from yearclass.errors import InputError
from yearclass.formats.datras.survey import read_survey


def read(path, **options):
    return read_survey(path, **{"weight": (0.01, 3)} | options)


@pytest.mark.parametrize(
    ("haul", "length", "caught"),
    [
        ({}, {}, 10),
        ({}, {"SubFactor": 2.5}, 25),
        ({}, {"SubFactor": -9}, 10),
        ({"DataType": "S"}, {"SubFactor": 4}, 40),
        ({"DataType": "P"}, {"SubFactor": 4, "SpecVal": 10}, 40),
        ({"DataType": "C"}, {}, 5),
    ],
)
def test_raising_to_the_haul(exchange, haul, length, caught):
    path = exchange([haul], [length])
    by_area = read(path).index
    assert by_area["numbers"].item() == pytest.approx(caught / 0.05)
    assert by_area["biomass"].item() == pytest.approx(caught / 0.05 * 0.01 * 20.5**3 / 1000)
    assert read(path, per="hour").index["numbers"].item() == pytest.approx(caught * 2)


def test_length_codes_share_one_set_of_classes(exchange):
    codes = [(1, 20), (1, 21), (".", 209), (0, 215), (2, 22)]
    records = [{"HaulNo": 1, "LngtCode": code, "LngtClass": size} for code, size in codes]
    lengths = read(exchange([{"HaulDur": 60}], records), per="hour").lengths
    assert dict(lengths.drop("year").rows()) == pytest.approx({20: 20, 21: 20, 22: 5, 23: 5})


def test_empty_hauls_count_and_rectangles_weigh_equally(exchange):
    unfished = {"StatRec": "42F1", "HaulVal": "N", "HaulDur": 0, "Distance": -9}
    nothing = {"LngtClass": -9, "LngtCode": -9, "HLNoAtLngt": -9}
    path = exchange([{}, {}, {"StatRec": "41F1"}, unfished], [{}, nothing, {"HLNoAtLngt": 25}])
    survey = read(path)
    # The rectangles have 100, 500 and 0 fish a km².
    assert survey.index["numbers"].item() == pytest.approx(200)
    assert survey.lengths["numbers"].sum() == pytest.approx(200)
    assert survey.index["cv"].item() == pytest.approx(math.sqrt(70_000 / 3) / 200)
    assert survey.notes[0] == "Hauls used: 4 of 4, 2 of them with no catch."


@pytest.mark.parametrize(
    ("haul", "length", "reason"),
    [
        ({"HaulVal": "I"}, {}, "HaulVal"),
        ({"HaulVal": "A"}, {}, "HaulVal"),
        ({"StdSpecRecCode": 2}, {}, "StdSpecRecCode"),
        ({"DataType": -9}, {}, "DataType"),
        ({"HaulDur": -9}, {}, "duration"),
        ({}, {"SpecVal": 0}, "SpecVal"),
        ({}, {"SpecVal": 4, "LngtClass": -9, "HLNoAtLngt": -9, "TotalNo": 9}, "SpecVal"),
        ({}, {"LngtCode": -9}, "SpecVal"),
        ({"DataType": "S"}, {"SubFactor": -9}, "SubFactor"),
    ],
)
def test_an_unusable_haul_is_left_out_and_is_not_a_zero(exchange, haul, length, reason):
    survey = read(exchange([{}, haul], [{}, {"HLNoAtLngt": 99} | length]))
    assert survey.index["numbers"].item() == pytest.approx(200)
    assert re.fullmatch(f"Hauls left out, .*{reason}.*: 1.", survey.notes[1])


def test_missing_distance_and_wing_spread_are_filled_and_counted(exchange):
    measured = [{"Depth": d, "WingSpread": 10 + 2 * math.log(d)} for d in range(20, 120, 10)]
    gaps = [
        {"WingSpread": -9, "Depth": 45, "Distance": -9, "GroundSpeed": 4},
        {"WingSpread": 190, "Depth": 400, "Distance": 25, "HaulDur": 15},
        {"WingSpread": -9, "Depth": -9},
    ]
    survey = read(exchange(measured + gaps, [{}]))
    assert survey.hauls["distance"][10:].to_list() == pytest.approx([3704, 1250, 2500])
    spreads = [10 + 2 * math.log(depth) for depth in (45, 110, math.sqrt(60 * 70))]
    assert survey.hauls["wing_spread"][10:].to_list() == pytest.approx(spreads)
    assert [note[-2] for note in survey.notes[1:]] == ["1", "1", "2", "1"]


def test_one_species_and_quarter_among_several(exchange):
    old, new = ({"SpecCode": code, "Valid_Aphia": 126438} for code in (164758, 126438))
    hauls = [{}, {"Year": 2021}, {"Quarter": 3}, {}]
    path = exchange(hauls, [old, new | hauls[1], new | hauls[2], {"SpecCode": 126436}])
    with pytest.raises(InputError, match=r"quarter 1 and 3.*--quarter"):
        read(path)
    with pytest.raises(InputError, match=r"--species.*126438, 126436"):
        read(path, quarter=1)
    index = read(path, species="164758", quarter=1).index
    assert dict(index.select("year", "numbers").rows()) == pytest.approx({2020: 100, 2021: 200})


def test_the_weight_curve_ignores_a_weight_in_the_wrong_unit(exchange):
    fish = [{"LngtClass": cm, "IndWgt": 0.007 * (cm + 0.5) ** 3.1} for cm in range(10, 50)]
    survey = read_survey(exchange([{}], [{}], [*fish, {"IndWgt": 0.08}]))
    assert survey.weight == pytest.approx((0.007, 3.1))


def test_a_zip_of_renamed_columns_saved_by_a_european_spreadsheet(exchange, tmp_path):
    text = exchange([{}], [{"SubFactor": 2.5}]).read_text().replace(",", ";").replace(".", ",")
    for old, new in (("RecordType", "RecordHeader"), ("HLNoAtLngt", "NumberAtLength")):
        text = text.replace(old, new)
    with zipfile.ZipFile(tmp_path / "download.zip", "w") as archive:
        archive.writestr("Exchange Data.csv", text.replace("\n", "\r\n").encode("utf-16"))
    assert read(tmp_path / "download.zip").index["numbers"].item() == pytest.approx(500)
    with pytest.raises(InputError, match="given twice"):
        read(tmp_path)


@pytest.mark.parametrize(
    ("hauls", "lengths", "cause"),
    [
        ([{}], [], r"no length \(HL\) records"),
        ([{}], [{}, {}], "line 5: Haul 2 of 26D4 in 2020 has lengths but no HH"),
        ([{}], [{"HLNoAtLngt": "1O"}], 'line 4: HLNoAtLngt is "1O"'),
        ([{}], [{"HLNoAtLngt": "1,000"}], "line 4: The record does not match"),
        ([{}], [{"LngtClass": 2000}], "line 4: The length is 20000 mm"),
        ([{"WingSpread": -9}], [{}], "wing spread. Give --per hour"),
        ([{"HaulVal": "I"}], [{}], "No usable haul"),
    ],
)
def test_refusals(exchange, hauls, lengths, cause):
    with pytest.raises(InputError, match=cause):
        read(exchange(hauls, lengths))


def test_real_hauls_match_arithmetic_on_their_records(whiting):
    survey = read_survey(whiting)

    def haul(country, number):
        row = survey.hauls.filter(country=country, haul=number).row(0, named=True)
        return row, dict(survey.haul_lengths.filter(id=row["id"]).drop("id").rows())

    # Two an hour in each of three classes, for 30 minutes, over 3,631 m by 17 m.
    _, lengths = haul("SCO", 9)
    assert lengths == pytest.approx(dict.fromkeys((11, 14, 15), 1 / 0.061727))
    # Half of the small fish were measured (74), and all of the large (6), over 3,639 m.
    row, lengths = haul("NED", 13)
    assert row["caught"] == pytest.approx(154)
    assert lengths[16] == pytest.approx(19 * 2 / (3.639 * row["wing_spread"] / 1000))
    # The 12 cm class is in two sub-samples: 3 fish measured whole, and 1 of every 6.
    row, lengths = haul("NED", 29)
    assert lengths[12] == pytest.approx((3 + 6) / (3.819 * row["wing_spread"] / 1000))
    # Eight an hour for 35 minutes, with no distance or speed.
    row, _ = haul("NOR", 61)
    assert row["caught"] == pytest.approx(8 * 35 / 60)
    assert row["distance"] == pytest.approx(35 / 60 * 4 * 1852, rel=0.05)
    assert survey.hauls.filter(pl.col("caught") == 0).height == 23
    assert not any("TotalNo" in note for note in survey.notes)
