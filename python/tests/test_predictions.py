import pandas
import pytest

import mimocell

SITE = {"environment": "38.901-uma", "network": {"sites": 1}}


def test_tune_finds_the_offset_of_a_frame_that_predict_made_and_leaves_out_its_missing_values(tmp_path):
    places = pandas.DataFrame({"x": range(300, 3300, 100), "y": 50})
    drive = mimocell.predict({**SITE, "tuning": {"offset": "7 dB"}}, places).to_frame()
    assert drive["x"].tolist() == places["x"].tolist()
    drive.loc[3, "rsrp_dbm"] = float("nan")
    with pytest.warns(mimocell.MimocellWarning, match="left out: 1 of them"):
        result = mimocell.tune(SITE, drive)
    assert (result["tuning"]["offset"], result["tuning"]["slope"]) == ("7 dB", "0 dB")
    result.save(tmp_path / "tuning.json")
    assert mimocell.load(tmp_path / "tuning.json").to_frame()["squares"].tolist() == [29]


def test_plan_builds_the_candidate_of_a_frame_that_reaches_the_far_homes(tmp_path):
    (tmp_path / "homes.csv").write_text("x,y,weight\n100,0,1\n6000,100,3\n")
    scenario = {**SITE, "demand": str(tmp_path / "homes.csv"), "targets": {"rsrp": "-110 dBm"}}
    roofs = pandas.DataFrame({"site": ["007", "Useless"], "x": [6000, -4000], "y": 0})
    result = mimocell.plan(scenario, candidates=roofs, max_changes=2, step="200 m")
    assert result.to_frame()[["site", "gain"]].dropna().values.tolist() == [["007", 3]]
    assert (result["before"]["served"]["mean"], result["after"]["served"]["mean"]) == (0.25, 1)
    assert result.layers["against.demand.targets"].tolist() == [0, 1]
    assert result.layers["rsrp"].shape == (result["map"]["grid"]["rows"], result["map"]["grid"]["columns"])
