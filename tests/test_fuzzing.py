import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import fuzzing

SEEDS = fuzzing.seeds()
TOKENS = [b"", b"null", b"[]", b"{}", b"[[1]]", b"true", b"-1", b"0", b"1e999", b"NaN", b'"', b"\n"]
TOKENS += [b'"\\ud800"', b"9" * 5000, b"\xff", b"1/0", b'{"a": []}', b"0.5", b",", b"\xc2\xb2"]


@pytest.mark.parametrize("target", SEEDS, ids=lambda target: target.__name__)
@given(data=st.data())
@settings(max_examples=60)
def test_damaged_input_is_read_or_cleanly_refused(target, data):
    pieces = re.split(rb'("[^"]*"|[\w.]+)', data.draw(st.sampled_from(SEEDS[target])))
    for _ in range(data.draw(st.integers(1, 3))):
        token = st.sampled_from(TOKENS) | st.sampled_from(pieces)
        pieces[data.draw(st.integers(1, len(pieces) - 1))] = data.draw(token)
    assert re.fullmatch(r"(.{10,600}[.?])?", fuzzing.refusal(target, b"".join(pieces)))


def test_the_targets_accept_sound_input_and_refuse_other():
    for seed in SEEDS[fuzzing.export]:
        assert not fuzzing.refusal(fuzzing.export, seed)
    for target in (fuzzing.election, fuzzing.network, fuzzing.estimates, fuzzing.profile):
        assert not fuzzing.refusal(target, SEEDS[target][0])
        assert fuzzing.refusal(target, b"{")
