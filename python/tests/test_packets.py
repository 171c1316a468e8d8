import mimocell


def test_the_frame_of_packets_has_the_share_in_time_and_no_delay_for_a_lost_one(small):
    small["nr"].update(traffic="xr", xr={"rate": "3 Mb/s"}, slots=200)
    result = mimocell.simulate(small)
    packets = result.to_frame("packets")
    delivered = packets["outcome"] == "delivered"
    assert 0 < delivered.mean() < 1
    assert delivered.mean() == result["system"]["xr"]["framesInTime"]["mean"]
    assert packets["delay_ms"].notna().equals(delivered)
