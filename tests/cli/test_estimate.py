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
        "Voter ID,Estimated DB,note\nTotal,0.72,\n1,0.251,\n4,0.47,high\n",
        '{"agent": 1, "db": 0.251}\n{"agent": 4, "db": 0.47}\n',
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
    "drawn", [["--samples", 1000, "--delta", 0.2], ["--epsilon", 0.05, "--per-agent"], []]
)
@pytest.mark.parametrize("output", ["json", "csv"])
def test_our_own_output_is_judged_by_its_own_guarantee(run, run_json, saved, drawn, output):
    ours = run_json("estimate", STAR, *drawn)
    written = run("estimate", STAR, *drawn, "--format", output).stdout
    judged = run_json("estimate", STAR, "--against", saved(written, "ours"))
    keys = ("samples", "epsilon", "delta", "per_agent")
    assert [judged[key] for key in keys] == [ours[key] for key in keys]


def test_options_override_the_guarantee_of_a_file(run_json, saved):
    ours = saved(run_json("estimate", STAR, "--samples", 1000, "--delta", 0.2), "ours")
    judged = run_json("estimate", STAR, "--against", ours, "--delta", 0.01)
    assert (judged["samples"], judged["delta"]) == (1000, "0.01")
    judged = run_json("estimate", STAR, "--against", ours, "--samples", 50)
    assert (judged["samples"], judged["delta"]) == (50, "0.2")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,estimate\n1,0.2\n1,0.3\n", "row 3: '1' has a second estimate"),
        ("name,estimate\n9,0.2\n", "row 2: there is no agent named '9'"),
        ("name,estimate,samples,epsilon,delta,per_agent\n1,0,9\n2,0,8\n", "differ in 'samples'"),
        ("name,colour\n1,red\n", "rename one"),
        ('[{"name": 1}]', "agent 1: write it as"),
        ('{"samples": "many", "agents": [{"name": 1, "estimate": 0}]}', '"samples" is many'),
    ],
)
def test_bad_estimates(run, saved, content, message):
    assert message in run("estimate", STAR, "--against", saved(content, "x"), code=2).stderr
