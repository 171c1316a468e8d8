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
