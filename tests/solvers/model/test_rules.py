import pytest
from hypothesis import given
from hypothesis import strategies as st

from solvers import limits
from solvers.model import rules
from solvers.model.rules import Gate, RuleError, parse


def test_and_binds_tighter_than_or():
    assert parse("a or b and c") == Gate("or", 1, ("a", Gate("and", 2, ("b", "c"))))
    assert parse("(a or b) AND c") == Gate("and", 2, (Gate("or", 1, ("a", "b")), "c"))


def test_atleast_takes_whole_rules():
    assert parse("atleast(2, a, b or c, d)") == Gate("atleast", 2, ("a", Gate("or", 1, ("b", "c")), "d"))


def test_any_id_can_be_quoted():
    assert parse('"5"" gun" and "or" and pompe_à_eau and 007').operands == ('5" gun', "or", "pompe_à_eau", "007")


@pytest.mark.parametrize(
    ("text", "cause", "start"),
    [
        ("a and", "the rule ends", 5),
        ("a b", "expected 'and' or 'or', but found 'b'", 2),
        ("(a or b", "closing bracket", 7),
        ("a and or b", "found 'or'", 6),
        ("a & b", "found '&'", 2),
        ('a or "b', "never closed", 5),
        ("atleast(3, a, b)", "from 1 to 2", 8),
        ("atleast(0, a)", "from 1 to 1", 8),
        ("atleast(1.5, a)", "whole number", 8),
        ("print('x')", "found '('", 5),
    ],
)
def test_a_fault_has_a_cause_and_a_place(text, cause, start):
    with pytest.raises(RuleError) as caught:
        parse(text)
    assert cause in caught.value.cause
    assert caught.value.start == start


def test_nesting_and_length_are_limited():
    assert parse("(" * limits.RULE_NESTING + "a" + ")" * limits.RULE_NESTING) == "a"
    with pytest.raises(RuleError, match="nest deeper"):
        parse("(" * 5000 + "a" + ")" * 5000)
    with pytest.raises(RuleError, match="longer than"):
        parse("a or " * limits.RULE_LENGTH)


def gates_of(operand):
    operands = st.lists(operand, min_size=2, max_size=4).map(tuple)
    return operands.flatmap(
        lambda found: st.sampled_from([rules.all_of(*found), rules.any_of(*found), Gate("atleast", 2, found)])
    )


@given(st.recursive(st.text(min_size=1), gates_of, max_leaves=10))
def test_a_written_rule_parses_back(rule):
    assert parse(rules.write(rule)) == rule


def test_renaming_keeps_the_spacing_and_touches_only_whole_ids():
    assert rules.renamed("pump  or (pump2 and pump)", {"pump": "a b"}) == '"a b"  or (pump2 and "a b")'
    assert parse(rules.renamed('"a b"or c', {"a b": "a"})) == parse("a or c")


def test_dropping_an_id_leaves_a_rule_that_parses():
    assert rules.write(rules.keeping(parse("atleast(3, a, b, c) and (a or d)"), "bcd".__contains__)) == (
        "atleast(2, b, c) and d"
    )
    assert rules.keeping(parse("a and a"), lambda name: False) is None
