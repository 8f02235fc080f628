"""Small exchange files, made up for these tests."""

import pytest

KEYS = {"Quarter": 1, "Country": "DK", "Ship": "26D4", "Gear": "GOV", "StNo": -9, "Year": 2020}
# 2,500 m by 20 m is 0.05 km².
HAUL = {"Month": 2, "Day": 16, "HaulDur": 30, "StatRec": "40F1", "Depth": 50, "HaulVal": "V"}
HAUL |= {"StdSpecRecCode": 1, "DataType": "R", "Distance": 2500, "WingSpread": 20}
HAUL |= {"GroundSpeed": -9}
LENGTH = {"SpecCode": 126438, "Valid_Aphia": -9, "SpecVal": 1, "TotalNo": -9, "SubFactor": 1}
LENGTH |= {"LngtCode": 1, "LngtClass": 20, "HLNoAtLngt": 10}
FISH = {"SpecCode": 126438, "LngtCode": 1, "LngtClass": 20, "IndWgt": -9}


@pytest.fixture
def exchange(tmp_path):
    """Write HH, HL and CA records, each given as its differences from a plain one.

    Records of each kind are numbered as hauls 1, 2, 3 unless they give a `HaulNo`.
    """

    def write(hauls, lengths, fish=()):
        lines = []
        for kind, plain, rows in (("HH", HAUL, hauls), ("HL", LENGTH, lengths), ("CA", FISH, fish)):
            plain = {"RecordType": kind, "HaulNo": 1} | KEYS | plain
            lines.append(",".join(plain))
            for number, row in enumerate(rows, 1):
                lines.append(",".join(map(str, (plain | {"HaulNo": number} | row).values())))
        (tmp_path / "exchange.csv").write_text("\n".join(lines) + "\n")
        return tmp_path / "exchange.csv"

    return write


@pytest.fixture(scope="session")
def whiting(reference):
    return reference / "data" / "length" / "datras_nsibts_2009q1" / "exchange_whiting.csv"
