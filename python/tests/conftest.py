import pytest


@pytest.fixture
def small():
    """Three sectors, which take a few tenths of a second."""
    return {
        "environment": "38.901-rma",
        "radio": {"carrier": "2 GHz", "bandwidth": "5 MHz"},
        "network": {"sites": 1, "siteDistance": 1000},
        "bs": {"antennas": 4, "polarisation": "cross"},
        "ms": {"antennas": 2, "polarisation": "vh"},
        "nr": {"usersPerSector": 4, "slots": 30, "warmUpSlots": 10, "csi": "ideal"},
        "sampling": {"drops": 2},
    }


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "ignore::mimocell.MimocellWarning")
