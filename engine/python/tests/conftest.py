from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def sample() -> Path:
    return Path(__file__).parents[3] / "docs" / "sample.hwpx"
