"""Fuzz targets: whatever the bytes, only an InputError may come out.

With atheris installed: python -m tests.fuzzing TARGET -max_total_time=120
"""

import json
import shutil
import sys
from contextlib import suppress
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

import exactld

SAVED = Path(__file__).parent / "saved" / "v1"
PARTS = ["game.json", "claim.json", "reasons.jsonl", "formula.cnf", "proof.drup", "proof.lrat"]
SHEET = "xl/worksheets/sheet1.xml"


def election(path):
    from exactld.formats.document import to_document

    for kind in ("auto", "game"):
        loaded = exactld.load(path, kind=kind, repeats="sum")
        assert exactld.load(json.loads(json.dumps(to_document(loaded)))) == loaded


def export(path):
    """The first byte picks options. Whatever is read, the account of it must add up."""
    pick, *content = path.read_bytes() or b"\0"
    first, _, second = bytes(content).partition(b"\f")
    loaded = exactld.load(
        first,
        repeats=("error", "last", "sum", "split")[pick & 3],
        rules="token" if pick & 4 else None,
        no_header=bool(pick & 8),
        order_by="#1" if pick & 16 else None,
        where={32: "#2=1", 64: "#2>=2", 96: "#1!=a"}.get(pick & 96),
        by="#3" if pick & 128 else None,
        delegations=second or None,
    )
    for election in loaded.values() if pick & 128 else [loaded]:
        if read := election.read:
            assert read.rows - read.skipped + sum(read.added.values()) == len(election.names)
            assert json.dumps(read.document()) and read.summary().isprintable()
            assert all(name.encode() for name in election.names)


def workbook(path):
    """The bytes are the sheet's XML, since a damaged archive never gets that far."""
    sheet = path.read_bytes()
    with ZipFile(BytesIO(_workbook())) as clean, ZipFile(path, "w") as archive:
        for name in clean.namelist():
            archive.writestr(name, sheet if name == SHEET else clean.read(name))
    election(path)


def _workbook():
    from openpyxl import Workbook

    book, buffer = Workbook(), BytesIO()
    for row in (["name", "weight", "delegate"], [1, 2.5, 2], [2, 1, None, "=1+1"], [3, 1, "#N/A"]):
        book.active.append(row)
    book.active.merge_cells("C2:C3")
    book.active.row_dimensions[3].hidden = True
    book.save(buffer)
    return buffer.getvalue()


def network(path):
    from exactld.formats.networks import read_network

    with suppress(exactld.InputError):
        read_network(path)  # as an experiment does, with no agents to go by
    exactld.load("example:published-6", network=path)


def estimates(path):
    from exactld.formats.estimates import read_estimates

    star = exactld.load("example:star")
    values, claims, _ = read_estimates(path, star)
    exactld.estimate(star, against=values, epsilon=claims.get("epsilon"))


def profile(path):
    from exactld.formats.profiles import parse_profile

    game = exactld.load("example:published-6")
    exactld.verify(game, parse_profile(path.read_bytes().decode(errors="surrogateescape"), game))


def certificate(path):
    """The first byte picks a file of a true certificate, and the rest replace it."""
    pick, *content = path.read_bytes() or b"\0"
    folder = shutil.copytree(SAVED / "none", path.parent / "certificate")
    (folder / PARTS[pick % len(PARTS)]).write_bytes(bytes(content))
    if verdict := exactld.check(folder):
        game = exactld.load(folder / "game.json", kind="game")
        none = exactld.solve(game, engine="enumerate").verdict == "none"
        assert none == verdict.proves.endswith("no equilibrium.")


def seeds():
    """Each target with sound inputs to start from."""
    return {
        election: [
            (SAVED / "game.json").read_bytes(),
            b'name,weight,delegate,abstains,accuracy,neighbors\na,"1,000.5",b,no,60%,b|c\n'
            b"b,2/3,,,0.7,\nc,1e3,,x,1,a\n",
            "Title\r\n\r\nAgent;Votes;Proxy\r\n\xe9;1.234,5;b\r\nTotal;1.234,5\r\n".encode(
                "utf-16"
            ),
        ],
        export: [
            b"\x15when,HolderAddress,toDelegate,balance_raw\n2024-01-02,a,b,4\n1/13/24,a,0x0,5\n"
            b"2023-01-01,b,b,3\n2023-01-01,Total,,12\n",
            b"\x03address,name,balance\na,,5\nb,kit,3\n\ffrom,to,amount\na,b,2\na,c,1\n",
            b'\x02{"data": {"holders": [{"id": "a", "votes": 1, "delegate": {"id": "b"}}]}}',
            b'\x01{"id": 1, "votes": "2"}\n{"id": 1, "votes": 3, "neighbors": [2]}\n\f{"1": "b"}',
            b'\x00{"name": {"0": "a"}, "seats": {"0": 1}}',
            b'\x01id,voting_power,own stake,to,event\n-,---,,,\n0xa,"$1,200",0x1f,0,Undelegate\n'
            b"b,$3,1.2E+24,#NV,\nTotal,$1203,,,\nMajority,$602,,,\n",
            b'\x00{"quota": 1, "weights": {"a": 5, "b": 3}, "delegations": {"b": "a"}}',
            b'\x00"delegate;votes;holders"\n"a;1.200,5;2"\n"b;3;1"\n',
            b"\x08a;2,5;\nb;1;a\n",
            b"\xc0wer,stake,poll,%,wem\na,5,p,50%,\nb,3,p,30%,a\na,2,q,9%,drep_always_abstain\n",
            b"\x101,2024-01-02,0x" + b"a" * 40 + b",7.5\n2,1/13/24,0x" + b"b" * 40 + b",1e3\n",
        ],
        workbook: [ZipFile(BytesIO(_workbook())).read(SHEET)],
        network: [
            b"from,to\n1,3\n# remark\n2 3 {}\n4\n",
            b"Title\n,target,source,Type\n0,1,2,Undirected\n",
            b'# target source\n"name" "friend1" "friend2"\n"1" 2 "[1, 3]" NA\n',
            b'*Vertices 3\n1 "1"\n*Arcs\n1 2\n*Edgeslist\n2 3 1\n*Matrix\n0 1 0\n',
            b'graph [ node [ id 1 label "2" ] node [ id 2 label "1" ] edge [ source 1 target 2 ] ]',
            b"1 2\n2 1 3\n3: 4 5\n",
            b",1,2,3\n1,0,1,0\n2,0,0,1\n3,1,0,0\n",
            b'<graphml><key id="k" attr.name="name"/><graph edgedefault="undirected"><node id="a">'
            b'<data key="k">1</data></node><edge source="a" target="2"/></graph></graphml>',
        ],
        estimates: [
            b"name;estimate\n1;0,25\n4;50%\n",
            b'{"epsilon": 0.1, "agents": [{"name": 1, "estimate": "1/4"}]}',
            b'{"1": 0.25}',
        ],
        profile: [b"1:3, 4:6,2:", b'{"1": 3, "4": null}'],
        certificate: [bytes([k]) + (SAVED / "none" / n).read_bytes() for k, n in enumerate(PARTS)],
    }


def refusal(target, data):
    """The message with which the input is refused, or nothing if it is accepted."""
    with TemporaryDirectory() as folder:
        (path := Path(folder) / "input").write_bytes(data)
        try:
            target(path)
        except exactld.InputError as error:
            return str(error)
    return ""


def main(name, *options):
    import atheris

    with atheris.instrument_imports(include=["exactld"]), TemporaryDirectory() as corpus:
        for number, data in enumerate(seeds()[target := globals()[name]]):
            refusal(target, data)
            (Path(corpus) / str(number)).write_bytes(data)
        atheris.Setup([name, corpus, *options], lambda data: refusal(target, data))
        atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
