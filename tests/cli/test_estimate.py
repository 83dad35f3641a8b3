import pytest

STAR = "example:star"


def test_check_shows_the_exact_values(run_json):
    result = run_json("estimate", STAR, "--samples", 4000, "--seed", 3, "--check")
    assert (result["samples"], result["delta"], result["seed"]) == (4000, "0.05", 3)
    assert [(a["exact"], a["covered"]) for a in result["agents"]] == [
        *[("1/4", True)] * 3,
        ("1/2", True),
    ]
    assert all(
        float(a["lower"]) < float(a["estimate"]) < float(a["upper"]) for a in result["agents"]
    )


@pytest.mark.parametrize(
    "content",
    [
        "name,estimate\n1,0.251\n4,0.47\n",
        "\ufeffAgent;Estimate\r\n1;0,251\r\n\r\n 4 ;0,470\r\n",
        '{"1": 0.251, "4": "47/100"}',
        '{"agents": [{"name": 4, "estimate": 0.47}, {"name": "1", "estimate": 0.251}]}',
    ],
)
def test_another_programs_estimates_are_judged(run_json, saved, content):
    theirs = saved(content, "theirs")
    result = run_json("estimate", STAR, "--against", theirs, code=1)
    assert [(a["name"], a["covered"]) for a in result["agents"]] == [("1", True), ("4", False)]
    assert run_json("estimate", STAR, "--against", theirs, "--samples", 500)["covered"] is True


@pytest.mark.parametrize("output", ["json", "csv"])
def test_our_own_output_can_be_handed_in(run, saved, output):
    ours = saved(run("estimate", STAR, "--format", output).stdout, "ours")
    assert "guarantee held" in run("estimate", STAR, "--against", ours).stdout


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,estimate\n1,0.2\n1,0.3\n", "row 3: '1' has a second estimate"),
        ("name,estimate\n9,0.2\n", "row 2: there is no agent named '9'"),
        ("name,colour\n1,red\n", "rename one"),
        ('[{"name": 1}]', "agent 1: write it as"),
    ],
)
def test_bad_estimates(run, saved, content, message):
    assert message in run("estimate", STAR, "--against", saved(content, "x"), code=2).stderr
