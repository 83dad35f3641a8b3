from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactld import InputError, load
from exactld.formats.networks import read_network
from exactld.model.notice import in_flags

PEOPLE = ["Ann", "Bo", "Cy", "Di"]
STAR = "Bo>Ann Cy>Ann Di>Ann"
KITE = "Bo>Ann Cy>Ann Cy>Bo Di>Ann"
BOTH_WAYS = f"Ann>Bo Ann>Cy Ann>Di {STAR}"


def edges(path, agents=None, **options):
    network = read_network(path, agents=agents, **options)
    return " ".join(sorted({f"{a}>{b}" for a, others in network.items() for b in others}))


def graphml(body, keys="", default="directed"):
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/'
        f'xmlns" xmlns:y="http://www.yworks.com/xml/graphml">{keys}<graph edgedefault="{default}">'
        f"{body}</graph></graphml>"
    )


def arcs(*pairs):
    return "".join(f'<edge source="{a}" target="{b}"/>' for a, b in pairs)


def labelled(labels, *pairs, key="label"):
    nodes = "".join(f'<node id="{n}"><data key="k">{t}</data></node>' for n, t in labels.items())
    keys = f'<key attr.name="{key}" attr.type="string" for="node" id="k"/>'
    return graphml(nodes + arcs(*pairs), keys)


def yed(node, label):
    shape = f"<y:ShapeNode><y:NodeLabel>{label}</y:NodeLabel></y:ShapeNode>"
    return f'<node id="{node}"><data key="d6">{shape}</data></node>'


YED_KEY = '<key for="node" id="d6" yfiles.type="nodegraphics"/>'
FILES = [
    ("# a comment\nBo Ann\nCy Ann {'weight': 1}\nDi Ann\n", STAR),
    ("Bo\tAnn\t0.5\r\nCy\tAnn\t1\r\nDi\tAnn\t2\r\n", STAR),
    ("Bo Ann 0.5\nCy Ann 1\nDi Ann\n", STAR),
    ("Bo,Ann,friend\nCy,Ann,friend\nDi,Ann,kin\n", STAR),
    ("Bo -> Ann\nCy -> Ann\nDi -> Ann\n", STAR),
    *(
        (f"{header}\nBo, Ann\nCy, Ann\nDi, Ann\n", STAR)
        for header in (
            "source,target",
            "src,dst",
            "FromNodeId,ToNodeId",
            "node_1,node_2",
            "u,v",
            "voter,delegate",
            "Follower,Followee",
            "who,whom",
            "von,nach",
            "Knoten1,Knoten2",
            "0,1",
            "Who follows whom\n\nfrom,to",
            "Who follows whom",
        )
    ),
    *(
        (f"{header}\nAnn,Bo\nAnn,Cy\nAnn,Di\n", STAR)
        for header in ("target,source", "leader,follower", "user,follower", "name,trusted by")
    ),
    ("name,followers\nAnn,Bo;Cy;Di\n", STAR),
    ("delegator,fromDelegate,toDelegate\nBo,Cy,Ann\nCy,,Ann\nDi,Bo,Ann\n", STAR),
    ("from,to\nAnn,NA\nBo,Ann\nCy,Ann\nDi,Ann\n", STAR),
    ("Bo->Ann # since May\nCy --> Ann\n(Di, Ann)\n", STAR),
    ("#,source,target\n1,Bo,Ann\n#REF!,Cy,Ann\n3,Di,Ann\n", STAR),
    (",0,1\n0,Bo,Ann\n1,Cy,Ann\n2,Di,Ann\n", STAR),
    ('"from" "to"\n"1" "Bo" "Ann"\n"2" "Cy" "Ann"\n"3" "Di" "Ann"\n', STAR),
    ("name,friend 1,friend 2\nBo,Ann,\nCy,Bo,Ann\nDi,Ann,\n", KITE),
    ("name,neighbors\nAnn,[]\nBo,['Ann']\nCy,\"['Bo', 'Ann']\"\nDi,Ann\n", KITE),
    ('name,neighbors\nBo,Ann\nCy,"Bo, Ann"\nDi,Ann\n', KITE),
    (",Ann,Bo,Cy,Di\nAnn,NA,0,0,0\nBo,1,NA,0,0\nCy,1,1,NA,0\nDi,1,0,0,NA\n", KITE),
    (labelled({"n0": "Ann", "n1": "Bo"}, ("n1", "n0"), key="id"), "Bo>Ann"),
    (",source,target\n0,Bo,Ann\n1,Cy,Ann\n2,Di,Ann\n", STAR),
    ("Id;Weight;Source;Target\n0;0,5;Bo;Ann\n1;1;Cy;Ann\n2;1;Di;Ann\n", STAR),
    ("one,other,strength\nBo,Ann,1\nCy,Ann,2\nDi,Ann,1\n", STAR),
    (
        "Source,Target,Type,Id,Label,Weight\nAnn,Bo,Undirected,0,,1\nAnn,Cy,Undirected,1,,1\n"
        "Ann,Di,Undirected,2,,1\n",
        BOTH_WAYS,
    ),
    ("Source,Target,Type\nAnn,Bo,Undirected\nCy,Di,Directed\n", "Ann>Bo Bo>Ann Cy>Di"),
    ("Bo,Ann\nCy,Bo,Ann\nDi,Ann\n", KITE),
    ("Ann,,\nBo,Ann,\nCy,Bo,Ann\nDi,Ann,\n", KITE),
    ("Bo Ann\nCy Bo Ann\nDi Ann\n", KITE),
    ("Ann:\nBo: Ann\nCy: Bo, Ann\nDi: Ann\n", KITE),
    ("name,neighbors\nAnn,\nBo,Ann\nCy,Bo;Ann\nDi,Ann\n", KITE),
    ("name,neighbors\nBo,Ann\nCy,Bo,Ann\nDi,Ann\n", KITE),
    (",Ann,Bo,Cy,Di\nAnn,0,0,0,0\nBo,1,0,0,0\nCy,1,1,0,0\nDi,1,0,0,0\n", KITE),
    ("who;Di;Cy;Bo;Ann\nAnn;;;;\nBo;;;;x\nCy;;;x;x\nDi;;;;x\n", KITE),
    ("Ann Bo Cy Di\nAnn 0 0 0 0\nBo 1 0 0 0\nCy .5 2 0 0\nDi 1 0 0 0\n", KITE),
    ("Ann,Bo,Cy,Di\n0,0,0,0\n1,0,0,0\n1,1,0,0\n1,0,0,0\n", KITE),
    ("Our network\nAnn,0,0,0,0\nBo,1,0,0,0\nCy,1,1,0,0\nDi,1,0,0,0\n", KITE),
    ("\n".join(nx.generate_graphml(nx.Graph([("Ann", p) for p in PEOPLE[1:]]))), BOTH_WAYS),
    (labelled({"n0": "Ann", "n1": "Bo"}, ("n1", "n0"), key="name"), "Bo>Ann"),
    (
        graphml(
            '<node id="Ann"/><node id="Di"><graph id="Di:" edgedefault="directed"><node id="Bo"/>'
            f'<node id="Cy"/>{arcs(("Bo", "Cy"))}</graph></node>{arcs(("Di", "Ann"))}'
        ),
        "Bo>Cy Di>Ann",
    ),
    (
        graphml(
            f'{yed("n0", "Ann")}<node id="n1" yfiles.foldertype="group"><graph>{yed("n1::0", "Bo")}'
            f"</graph></node>{yed('n2', 'Cy')}{arcs(('n1::0', 'n0'), ('n2', 'n0'))}",
            YED_KEY,
        ),
        "Bo>Ann Cy>Ann",
    ),
    (
        '<graphml><graph edgedefault="directed"><edge source="Ann" target="Bo" directed="false"/>'
        '<edge source="Cy" target="Di"><data key="undeclared">1</data></edge></graph></graphml>',
        "Ann>Bo Bo>Ann Cy>Di",
    ),
]


@pytest.mark.parametrize("agents", [PEOPLE, None], ids=["in a game", "in an experiment"])
@pytest.mark.parametrize(("text", "expected"), FILES)
def test_network_files(saved, text, expected, agents):
    assert edges(saved(text), agents) == expected
    assert set(read_network(saved(text), agents=agents)) <= set(PEOPLE)


@pytest.mark.parametrize(
    ("text", "names", "expected"),
    [
        ("1 0\n2 1 0\n3 0\n", "0123", "1>0 2>0 2>1 3>0"),
        ("0,0,0,0\n1,0,0,0\n1,1,0,0\n1,0,0,0\n", "0123", "1>0 2>0 2>1 3>0"),
        ("0 0 0\n0.5 0 0\n2 3 0\n", "abc", "b>a c>a c>b"),
        ("0 1\n0 0\n", "ab", "a>b"),
        ("0 1 1.0\n1 2 2.0\n", "012", "0>1 1>2"),
        ("2,0\n2,1\n1,0\n", "012", "1>0 2>0 2>1"),
        ('from,to\n1,"2,0"\n', "012", "1>0 1>2"),
        ("from;to\n1;2,0\n", "12", "1>2"),
        ("1 2\n2 1\n", "12", "1>2 2>1"),
        ("0 1 1\n1 2 1\n2 0 1\n", "012", "0>1 1>2 2>0"),
        ("0 1 2\n0 2 3\n1 3 2\n", "0123", "0>1 0>2 1>3"),
        ("0 1 0.5\n1 2 3\n", "0123", "0>1 1>2"),
        ("source target weight\n0 1 2\n1 2 3\n", "0123", "0>1 1>2"),
        ("0: 1 2\n1: 2 3\n", "0123", "0>1 0>2 1>2 1>3"),
        ("u,v\nv,w\n", "uvw", "u>v v>w"),
        ("#1 #2\n#2 #1\n# end\n", ["#1", "#2"], "#1>#2 #2>#1"),
        ("foo,bar\n1,2\n", "12", "1>2"),
        ("Ann Lee,Bo Li\nCy Wu\n", ["Ann Lee", "Bo Li", "Cy Wu"], "Ann Lee>Bo Li"),
        (labelled(dict(zip("0123", "1234", strict=True)), "10", "20", "30"), "1234", "2>1 3>1 4>1"),
        (labelled({"1": "2", "2": "1"}, "12"), "12", "1>2"),
        (labelled({"n0": "a", "b": ""}, ("n0", "b")), "ab", "a>b"),
    ],
)
def test_numbers_and_other_names_that_could_mean_two_things(saved, text, names, expected):
    assert edges(saved(text), list(names)) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (",0,1\n0,2,1\n1,3,1\n2,4,2\n", "2>1 3>1 4>2"),
        ('"from","to"\n"1",2,1\n"2",3,1\n"3",4,2\n', "2>1 3>1 4>2"),
        ('"V1","V2","V3"\n0,1,0\n0,0,1\n1,0,0\n', "V1>V2 V2>V3 V3>V1"),
        (",source,target,weight\n0,2,3,3\n1,3,1,3\n2,4,5,1\n3,5,3,3\n", "2>3 3>1 4>5 5>3"),
        ("from to\n2 1\n1 0\n0 1\n", "0>1 1>0 2>1"),
        ("0,1,2\n0,0,0\n0,0,1\n1,0,0\n", "1>2 2>0"),
        ("0 2 1\n1\n2\n", "0>1 0>2"),
        ("a\nb,c,d\nc\nd\n", "b>c b>d"),
        ("a d 1\ne c 2\n", "a>d e>c"),
        ("v1,v2\nv3,v4\nv4,v5\n", "v1>v2 v3>v4 v4>v5"),
    ],
)
def test_numbered_rows_and_columns_with_no_game(saved, text, expected):
    assert edges(saved(text)) == expected


def drawn(source, target):
    style = f'<y:PolyLineEdge><y:Arrows source="{source}" target="{target}"/></y:PolyLineEdge>'
    return graphml(f'<edge source="a" target="b"><data key="d9">{style}</data></edge>')


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("# Undirected graph\n1 2\n2 3\n", "--undirected"),
        ("# target source\n1 2\n2 3\n", "whatever the comment"),
        ("4 3\n1 2\n2 3\n1 4\n", "counts nodes and edges"),
        ("links,rechts\na,b\nb,c\n", "If it is a header"),
        ("1 a\n2 b\n#\n2 1\n", "numbers and words"),
        ("a-b\nb-c\n", "no edges"),
        (drawn("standard", "none"), "other arrows"),
        (drawn("none", "standard"), None),
        ("# FromNodeId ToNodeId\n1 2\n2 3\n3 1\n", None),
    ],
)
def test_what_may_be_meant_otherwise_gets_a_notice(saved, text, said):
    read_network(saved(text), notices=(notices := []))
    assert [said in in_flags(notice) for notice in notices] == ([True] if said else [])


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("\n".join(nx.generate_gexf(nx.path_graph(2))), "GEXF"),
        ("/* made */\ndigraph {\n  0 -> 1;\n}\n", "DOT"),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", "Matrix Market"),
        ('{"0": ["1"]}', "JSON"),
        (b"PK\x03\x04", "a workbook"),
    ],
)
def test_other_formats_are_refused_by_name(saved, text, kind):
    with pytest.raises(InputError, match=kind):
        read_network(saved(text))


def test_a_network_has_its_own_encoding_or_the_games(saved):
    declared = graphml(arcs(("Łó", "b"))).replace("UTF-8", "ISO-8859-2")
    assert edges(saved(declared.encode("iso-8859-2"))) == "Łó>b"
    game = "name,accuracy\nŁó,0.6\nb,0.7\n".encode("cp1250")
    for encoding in ("cp1250", "utf-8"):
        path = saved("Łó,b\n".encode(encoding))
        assert load(game, network=path, encoding="cp1250").neighbors == ((1,), ())


def test_nodes_with_one_label_stay_apart(saved, run_json, monkeypatch):
    monkeypatch.setattr("exactld.report.experiment_files.plot", lambda *_: b"")
    path = saved(labelled({"a": "Smith", "b": "Smith", "c": "Cy", "d": "Di"}, "ac", "bd"))
    assert edges(path, notices=(notices := [])) == "a>c b>d"
    assert "named by their ids" in notices[0]
    words = ["experiment", "B", "--out", "o", "--grid", 1, "--instances", 1, "--network", path]
    assert run_json(*words)["settings"]["agents"] == 4


def test_a_game_gets_the_edges_and_the_notices(saved):
    game = {"agents": [{"name": name, "accuracy": 0.7} for name in "abc"]}
    path = saved("0,1,0\n0,0,1\n0,0,0\n")
    assert load(game, network=path).neighbors == ((1,), (2,), ())
    assert load(game, network=path, undirected=True).neighbors == ((1,), (0, 2), (1,))
    assert "agents, in order" in load(game, network=path).notices[0]


@pytest.mark.parametrize(
    ("text", "names", "message"),
    [
        ("Ann Bo\nAnn Boo\n", PEOPLE, "line 2.*mean 'Bo'"),
        ("Bo,Ann\nCy,Bo,Anne\n", PEOPLE, "line 2.*mean 'Ann'"),
        ("v1,v2\nv2,v3\n", ["v2", "v3"], "line 1: there is no agent named 'v1'"),
        ("BO,ANN\nCy,Ann\n", PEOPLE, "line 1.*mean 'Bo'"),
        ("Ann Bo Smith\n", PEOPLE, "line 1 is no edge"),
        ("0 1 2\n1 2 3\n", "0123", "line 1 may be an edge with a weight.*header"),
        ("0,1,0\n0,0,1\n0,0,0\n", PEOPLE, "matrix of 3 rows.*4 agents"),
        ("source,target\n,Ann\n", PEOPLE, "line 2 has no 'source'"),
        ("source,target\n", PEOPLE, "no nodes"),
        ('<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', PEOPLE, "not readable as GraphML"),
        ("<graphml/>", PEOPLE, "no <graph>"),
        (labelled({"a": "Ann", "b": "Ann"}, "ab"), PEOPLE, "an agent of its own"),
        (labelled({"a": "Ann", "b": "Boo"}, "ab"), PEOPLE, "node 'b'.*mean 'Bo'"),
        (labelled({"1": "2", "9": "x"}, "19"), "12", "no agent named"),
    ],
)
def test_bad_networks(saved, text, names, message):
    with pytest.raises(InputError, match=message):
        read_network(saved(text), agents=list(names))


WRITERS = [
    nx.write_edgelist,
    lambda graph, file: nx.write_edgelist(graph, file, delimiter=",", data=False),
    lambda graph, file: nx.to_pandas_edgelist(graph).iloc[:, :2].to_csv(file, index=False),
    nx.write_weighted_edgelist,
    nx.write_adjlist,
    nx.write_graphml,
    lambda graph, file: np.savetxt(file, nx.to_numpy_array(graph, weight=None)),
    lambda graph, file: nx.to_pandas_adjacency(graph).to_csv(file),
    lambda graph, file: nx.to_pandas_edgelist(graph).to_csv(file),
]


@given(st.integers(2, 6), st.booleans(), st.sampled_from(WRITERS), st.data())
def test_what_networkx_writes_is_read_back_or_called_ambiguous(size, numbered, write, data):
    names = [str(k) if numbered else "abcdef"[k] for k in range(size)]
    pairs = st.permutations(names).map(lambda order: tuple(order[:2]))
    graph = nx.DiGraph()
    graph.add_nodes_from(names)
    graph.add_edges_from(data.draw(st.lists(pairs, min_size=1)), weight=0.5)
    write(graph, buffer := BytesIO())
    with TemporaryDirectory() as folder:
        (path := Path(folder) / "network").write_bytes(buffer.getvalue())
        try:
            assert edges(path, names) == " ".join(sorted(f"{a}>{b}" for a, b in graph.edges))
        except InputError as error:
            assert (numbered, write) == (True, nx.write_adjlist)
            assert "may be an edge with a weight" in str(error)


@pytest.mark.parametrize("written", [nx.generate_gml, nx.generate_pajek])
@pytest.mark.parametrize(("kind", "expected"), [(nx.DiGraph, STAR), (nx.Graph, BOTH_WAYS)])
def test_gml_and_pajek(saved, written, kind, expected):
    star = kind([(name, "Ann") for name in PEOPLE[1:]])
    assert edges(saved("\n".join(written(star))), PEOPLE) == expected


_KEYS = '<key id="k" for="node" attr.name="name"><default>c</default></key>'
_KEYS += '<key id="K" for="node" attr.name="Name"/>'
_NODES = '<node id="0"><data key="k">a</data><data key="K">Ann</data></node><node id="1"/>'
_GROUP = (
    '<node id="g"><graph edgedefault="undirected"><node id="a"/><node id="b"/>{}</graph></node>'
)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('*Vertices 3\n1 "a" 0.1\n2 b\n3 "c"\n*Arcs\n1 2 1\n% note\n*Edges\n2 3', "a>b b>c c>b"),
        ('*Network x\n*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Arcslist\n1 2 3\n', "a>b a>c"),
        ('*Vertices 2\n1 "a"\n2 "b"\n*Matrix\n0 0\n1 0\n', "b>a"),
        (
            'graph [ directed 1 node [ id 1 label "a" ] node [ id 2 label "b" ] '
            + "edge [ source 1 target 2 ] " * 2
            + "]",
            "a>b",
        ),
        (graphml(_NODES + arcs("01"), _KEYS), "a>c"),
        (graphml('<node id="c"/>' + _GROUP.format(arcs("ab")) + arcs("ca")), "a>b b>a c>a"),
    ],
)
def test_graphs_as_other_programs_write_them(saved, text, expected):
    assert edges(saved(text), list("abc")) == expected


@pytest.mark.parametrize(
    "text",
    ["*Vertices 2\n*Arcs\n1 3", "*Vertices 99999999999\n", "graph [ node [ id 1 ", "*Vertices x"],
)
def test_damaged_gml_and_pajek(saved, text):
    with pytest.raises(InputError, match=r"export it again|agents"):
        edges(saved(text))
