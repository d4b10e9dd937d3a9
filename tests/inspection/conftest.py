from pathlib import Path

import pytest


@pytest.fixture
def simulated_answers():
    """Options that have the simulated glass compared with the expected one."""
    return ["--answers", Path(__file__).parents[2] / "examples" / "simulated-answers.txt"]
