import json
import math
import os
import pickle
import signal
import subprocess
import sys

import numpy
import pytest

import mimocell

BRIEF = {"radio": {"subbands": 4}, "sampling": {"positions": 20, "draws": 10}}
ENDLESS = {"sampling": {"positions": 1_000_000}}


def test_a_sweep_takes_numpy_values_and_gives_a_frame_with_the_results_bits():
    result = mimocell.sweep({**BRIEF, "csit": ("none",)}, {"bs.antennas": numpy.arange(1, 3)})
    frame = result.to_frame().query("metric == 'ergodic'")
    assert list(frame["bs.antennas"]) == [1, 2]
    assert list(frame["mean"]) == [point["capacity"]["none"]["ergodic"]["mean"] for point in result["points"]]


@pytest.mark.parametrize("title", ["-3 dB", "=1+1", "'=quoted", "007"])
def test_a_frame_has_the_users_text_as_it_was_given(title):
    assert set(mimocell.simulate({**BRIEF, "title": title}).to_frame()["title"]) == {title}


def test_save_keeps_the_users_own_files(tmp_path):
    sites, report = tmp_path / "sites.csv", tmp_path / "report.html"
    sites.write_text("x,y\n0,0\n800,0\n-400,700\n-400,-700\n")
    report.write_text("mine")
    result = mimocell.simulate({**BRIEF, "network": {"sites": str(sites)}})
    for path in (sites, tmp_path):
        with pytest.raises(mimocell.InputError, match="would overwrite"):
            result.save(path)
    assert report.read_text() == "mine"
    result.save(tmp_path, force=True)
    assert "mimocell" in report.read_text("utf-8")


def test_a_result_is_a_dict_that_survives_json_pickle_and_its_own_file(tmp_path):
    result = mimocell.simulate({**BRIEF, "title": "<b> & α"})
    assert json.loads(json.dumps(result)) == pickle.loads(pickle.dumps(result)) == result
    assert "&lt;b&gt; &amp; α" in result._repr_html_()
    result.save(tmp_path / "result.json")
    assert mimocell.load(tmp_path / "result.json") == result
    assert mimocell.simulate(tmp_path / "result.json")["capacity"] == result["capacity"]


def test_a_figure_shows_as_svg_and_is_saved_by_its_extension(tmp_path):
    links = mimocell.link(snr=[f"{db} dB" for db in (0, 10)], snapshots=100)
    links.save(tmp_path / "link.json")
    figure = mimocell.load(tmp_path / "link.json").plot(width="4 in", title="Mine", line="y=3:Target")
    assert all(part in figure.svg for part in ['width="384"', "Mine", "Target"])
    assert figure._repr_svg_().startswith("<svg")
    for name, start in [("a.png", b"\x89PNG"), ("a.pdf", b"%PDF")]:
        figure.save(tmp_path / name)
        assert (tmp_path / name).read_bytes().startswith(start)
    with pytest.raises(mimocell.InputError, match=".svg, .png, .pdf"):
        figure.save(tmp_path / "a.gif")


def test_a_single_rayleigh_link_at_10_db_carries_2_9065():
    (row,) = mimocell.link({"size": "1x1"}, snr="10 dB", csit="none", outage="none").to_frame().itertuples()
    assert abs(row.mean - 2.9065) < 2 * row.half_width


def test_a_link_takes_the_options_of_any_run(tmp_path):
    links = mimocell.link(snapshots=200, threads=2, checkpoint=tmp_path / "saved")
    assert mimocell.load(tmp_path / "saved")["points"] == links["points"]


def test_a_map_has_its_layers_as_arrays_and_gets_them_again_from_its_json(tmp_path):
    sites = tmp_path / "sites.csv"
    sites.write_text("name,x,y\n007,0,0\n008,2000,0\n")
    before = {"network": {"sites": str(sites)}, "bs": {"power": "40 dBm"}}
    mapped = mimocell.coverage_map({**before, "bs": {"power": "43 dBm"}}, step="100 m", against=before, min_sinr=3)
    assert mapped.layers["server"].shape == (mapped["grid"]["rows"], mapped["grid"]["columns"])
    assert mapped.layers["change.power"] == pytest.approx(3, abs=1e-3)
    assert set(mapped.to_frame()["site"]) == {"007", "008"}
    assert "Change in SINR" in mapped.plot("sinr-difference").svg
    mapped.save(tmp_path / "map")
    loaded = mimocell.load(tmp_path / "map" / "map.json")
    assert loaded == mapped
    assert numpy.array_equal(loaded.layers["coverage"], mapped.layers["coverage"])


def test_optimize_finds_that_two_antennas_beat_one(tmp_path):
    optimum = mimocell.optimize(
        {"radio": {"subbands": 2}, "bs": {"antennas": 1}, "sampling": {"positions": 20, "draws": 10}},
        ms_width=0.5,
        over={"ms.antennas": [1, 2], "ms.spacing": [0.5]},
        threads=1,
    )
    assert list(optimum.to_frame().query("place == 'best'")["ms.antennas"]) == [2]
    optimum.save(tmp_path / "best.json")
    assert repr(mimocell.load(tmp_path / "best.json")) == repr(optimum)
    with pytest.raises(mimocell.InputError, match="budgit"):
        mimocell.optimize(budgit=3)


def test_channels_are_numpy_arrays_of_the_chosen_kinds(small):
    arrays = mimocell.channels({**BRIEF, "bs": {"antennas": 4}}, snapshots=3, arrays=["H", "positions"], single=True)
    assert (arrays["H"].shape, arrays["H"].dtype) == ((3, 4, 2, 4), numpy.complex64)
    assert "taps" not in arrays
    assert mimocell.channels(small, slots=2)["H"].shape[:2] == (2, 12)
    with pytest.raises(mimocell.InputError, match="snapshot"):
        mimocell.channels(snapshot=3)


@pytest.mark.parametrize(
    "scenario, key",
    [({"bs": {"power": 40}}, "bs.power"), ({"ms": {"spacing": math.nan}}, "ms.spacing"), ({"csit": {1}}, "csit")],
)
def test_bad_input_is_an_exception_that_names_the_key(scenario, key):
    with pytest.raises(mimocell.InputError, match=key) as caught:
        mimocell.simulate(scenario)
    assert caught.value.key == key


def test_a_warning_comes_once_and_points_at_the_caller(small):
    with pytest.warns(mimocell.MimocellWarning) as caught:
        result = mimocell.simulate(small)
    assert [str(own.message) for own in caught] == result["warnings"]
    assert {own.filename for own in caught} == {__file__}


def test_progress_reaches_the_total_and_draws_a_bar(capsys, monkeypatch):
    counts = []
    mimocell.simulate(BRIEF, progress=lambda done, total: counts.append((done, total)))
    assert counts[-1] == (200, 200)
    monkeypatch.setattr("mimocell._progress.GAP_SECONDS", 0)
    mimocell.simulate(BRIEF, progress=True)
    assert "%, about" in capsys.readouterr().err


def test_ctrl_c_raises_keyboard_interrupt_and_leaves_no_process_and_a_checkpoint(tmp_path):
    with pytest.raises(KeyboardInterrupt):
        mimocell.simulate(
            ENDLESS, checkpoint=tmp_path / "saved", progress=lambda *_: signal.raise_signal(signal.SIGINT)
        )
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)
    assert len((tmp_path / "saved").read_text().splitlines()) > 1


def test_without_node_the_error_says_what_to_install(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(mimocell.NodeNotFoundError, match="Node was not found.*nodejs.org"):
        mimocell.simulate()
    (tmp_path / "node").write_text("#!/bin/sh\necho v18.19.0\n")
    (tmp_path / "node").chmod(0o755)
    with pytest.raises(mimocell.NodeNotFoundError, match="is v18.19.0"):
        mimocell.simulate()


@pytest.mark.parametrize("version", ["v20.18.3", "v21.7.0", "v22.12.0", "v23.11.0"])
def test_a_node_that_the_package_does_not_promise_is_refused(monkeypatch, tmp_path, version):
    (tmp_path / "node").write_text(f"#!/bin/sh\necho {version}\n")
    (tmp_path / "node").chmod(0o755)
    monkeypatch.setenv("MIMOCELL_NODE", str(tmp_path / "node"))
    with pytest.raises(mimocell.NodeNotFoundError, match=f"is {version}"):
        mimocell.simulate()


def test_the_module_is_the_command():
    printed = subprocess.run([sys.executable, "-m", "mimocell", "run", "--nonsense"], capture_output=True, text=True)
    assert (printed.returncode, "unknown option" in printed.stderr) == (2, True)
