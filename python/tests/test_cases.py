import json
import math
from pathlib import Path

import pandas as pd
import pytest

import partita
from partita import _evidence, _parsing
from partita._process import Output

BELL = Path(__file__).parents[2] / "examples" / "data" / "bell.bif"
ROWS = [{"burglary": "yes", "storm": "no"}, {}, {"storm": "yes"}]


@pytest.mark.parametrize("form", [list, pd.DataFrame, Path])
def test_each_case_gets_its_probability(form, tmp_path):
    cases = _evidence.file(ROWS, tmp_path) if form is Path else form(ROWS)
    result = (partita.estimate if form is list else partita.exact)(BELL, cases=cases)
    assert [math.exp(row.ln_z) for row in result] == pytest.approx([0.009, 1, 0.1])
    assert list(result.to_dataframe().case) == [1, 2, 3]
    assert repr(result) == "<3 cases at beta 1, exact>"


def test_cases_that_a_run_did_not_reach_are_rows_too():
    with pytest.warns(partita.PartitaWarning, match="No answer"):
        result = partita.exact(BELL, cases=ROWS, time_limit=1e-9)
    assert not result.converged and result[-1].guarantee == "unanswered"


def test_missing_values_are_unobserved_and_whole_numbers_stay_whole(tmp_path):
    frame = pd.DataFrame({0: [1, None], "a,b": pd.array([None, 2], "Int64")}, index=[7, 8])
    assert _evidence.file(frame, tmp_path).read_text() == '"0","a,b"\n"1",""\n"","2"\n'
    with pytest.raises(TypeError, match="list of dictionaries"):
        _evidence.file({"storm": "yes"}, tmp_path)
    with pytest.raises(partita.BadInputError, match="at least one row"):
        _evidence.file([], tmp_path)


def test_an_unanswered_case_shows_no_number():
    row = {
        **dict.fromkeys(["lnZ", "lnZLow", "lnZHigh", "provenLow", "provenHigh", "lnZPerSite"]),
        **dict(case=1, hasEstimate=False, guarantee="unanswered", converged=False),
    }
    data = {
        **dict(cases=[row], guarantee="unanswered", converged=False, confidence=0.95, beta=1),
        **dict(evidence="", model={"hamiltonian": ""}, seed=1, warnings=[]),
    }
    result = _parsing.cases(Output(json.dumps(data), "", False))
    assert math.isnan(result[0].ln_z)
    assert "no answer" in repr(result[0]) and ">no answer<" in result._repr_html_()
