"""A ledger is worth something only if a wrong model fails it."""

import pytest

import lnb
from lnb.figures.arabidopsis import measuring
from lnb.models.arabidopsis.values import ASSUMED_SIZES, V
from lnb.models.branching import systems


@pytest.fixture(autouse=True)
def _measure_afresh():
    measuring._notebook.cache_clear()
    yield
    measuring._notebook.cache_clear()


def newly_failing(id):
    return [claim for claim in lnb.figure(id).surprises if not claim.holds]


def scale(monkeypatch, kind, name, factor):
    build = kind.__init__

    def broken(model, *arguments, **values):
        build(model, *arguments, **values)
        setattr(model, name, factor * getattr(model, name))

    monkeypatch.setattr(kind, "__init__", broken)


@pytest.mark.parametrize(
    ("kind", "name", "factor", "id"),
    [
        (lnb.Phyllotaxis, "decay", 1.2, "phyllotaxis-fig5"),
        (lnb.Aster, "main_k", 1.5, "aster-fig6"),
        (lnb.Cotton, "leaf_area", 0.6, "cotton-defoliation"),
    ],
)
def test_a_wrong_parameter_fails_a_prediction(monkeypatch, kind, name, factor, id):
    scale(monkeypatch, kind, name, factor)
    assert "prediction" in {claim.kind for claim in newly_failing(id)}


def test_a_stem_that_bolls_never_stop_predicts_nodes_no_better_than_a_guess():
    turned = lnb.figure("cotton-counts", cutout_load=1000).surprises
    assert [claim.ours for claim in turned if not claim.holds] == ["0.090 against 0.090"]


def test_a_wrong_leaf_level_loses_more_of_table_3_s_patterns(monkeypatch):
    scale(monkeypatch, lnb.Phyllotaxis, "leaf_level", 0.5)
    agreeing = lnb.figure("phyllotaxis-table3").claims["ours"].iloc[-1]
    assert int(agreeing.split()[0]) < 9


def test_a_wrong_environment_fails_the_branching_paper(monkeypatch):
    right = systems.rule_text
    monkeypatch.setattr(
        systems, "rule_text", lambda system: right(system).replace("ment: 1", "ment: 0")
    )
    assert newly_failing("branching-fig8")


def test_siliques_of_110_mm_fail_against_the_flora(monkeypatch):
    monkeypatch.setitem(V, "carpel", (110, *V["carpel"][1:]))
    assert [claim.ours for claim in newly_failing("arabidopsis-outside")] == ["110.0", "2.1"]


def test_the_sizes_that_were_first_assumed_fail_the_four_fits(monkeypatch):
    for name, value in ASSUMED_SIZES.items():
        monkeypatch.setitem(V, name, value)
    assert [claim.kind for claim in newly_failing("arabidopsis-outside")] == ["fit"] * 4


def test_petals_of_42_mm_show_in_the_ledger(monkeypatch):
    monkeypatch.setitem(V, "petal", (15, *V["petal"][1:]))
    claims = lnb.figure("arabidopsis-outside").claims
    petal = claims[claims["claim"].str.startswith("Petal length")].iloc[0]
    assert (float(petal["ours"]), petal["holds"]) == (pytest.approx(42, abs=1), False)


def test_a_wrong_growth_rate_is_not_recovered(monkeypatch):
    monkeypatch.setitem(V, "leaf_k", 0.045)
    assert {claim.kind for claim in newly_failing("arabidopsis-fig3")} == {"input recovered"}
