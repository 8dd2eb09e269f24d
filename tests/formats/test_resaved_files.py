"""A file as people save it gives the same result as a clean one."""

import bz2
import gzip
import lzma
import re
import unicodedata

import networkx as nx
import pytest

import pyiso
from pyiso.formats.parsing import FileWarning
from tests.support.files import GRAPH_SAMPLES, SAMPLES, contents, read

EVERYWHERE = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "code page": lambda text: text.encode("cp1252"),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "blank lines": lambda text: "\n \n" + text.replace("\n", "\n\n"),
    "stray spaces": lambda text: " " + text.replace("\n", " \t\n  "),
    "no last line end": str.rstrip,
    "end-of-file mark": lambda text: text + "\x1a",
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode(), preset=0),
}
KEYWORD = r"\b(p|e|n|g|edge|node|graph|graphml|id|source|target|label|weight|[Vv]ertices|Edges)\b"


def named(*endings):
    return [name for name in SAMPLES if name.endswith(endings)]


TABLES = named("txt", "csv", "tsv", "edgelist")
BLANK_SEPARATED = [*named("txt", "edgelist", "hgr"), "a.dimacs"]


def assert_same(name, resaved):
    clean = contents(read(SAMPLES[name], name))
    assert contents(read(resaved, name.upper())) == clean
    assert contents(read(resaved)) == clean


@pytest.mark.parametrize("name", GRAPH_SAMPLES)
def test_all_formats_give_the_same_graph(name):
    assert nx.is_isomorphic(read(SAMPLES[name], name).to_networkx(), nx.bull_graph())


@pytest.mark.filterwarnings("ignore:.*Windows-1252")
@pytest.mark.parametrize("change", EVERYWHERE)
def test_encodings_line_ends_and_compression(change):
    for name, text in SAMPLES.items():
        assert_same(name, EVERYWHERE[change](text))


@pytest.mark.parametrize("name", SAMPLES)
def test_comments(name):
    marks = {
        "graphml": "<!-- {} -->",
        "dimacs": "c {}",
        "dre": "! {}",
        "net": "% {}",
        "hgr": "% {}",
    }
    comment = marks.get(name.split(".")[1], "# {}").format("5 edges, by Zoë's \"tool") + "\n"
    first, *rest = SAMPLES[name].splitlines(keepends=True)
    assert_same(name, comment * (name != "a.graphml") + comment.join([first, *rest, ""]))


@pytest.mark.filterwarnings("ignore:.*as a title")
@pytest.mark.parametrize("title", ["Friendships", "The friendship network of 2024"])
@pytest.mark.parametrize("name", TABLES + named("dimacs", "dre", "net", ".gml", "hgr"))
def test_a_title(name, title):
    assert_same(name, f"{title}\n\n{SAMPLES[name]}")


@pytest.mark.parametrize("separator", [";", ",", "\t", "  ", "\xa0", '";"'])
@pytest.mark.parametrize("name", BLANK_SEPARATED)
def test_other_separators_and_quotes(name, separator):
    quote = '"' * ('"' in separator)
    lines = SAMPLES[name].splitlines()
    assert_same(name, "".join(quote + separator.join(x.split()) + quote + "\n" for x in lines))


@pytest.mark.parametrize("name", named("dimacs", "dre", "net", "ml", "names.csv", "json"))
def test_keywords_in_capitals(name):
    text = re.sub(KEYWORD, lambda word: word[0].upper(), SAMPLES[name])
    assert_same(name, text.replace('"WEIGHT" attr', '"weight" attr'))


def test_a_code_page_is_reported_and_can_be_named():
    data = "source,target\nЮля,Яна\n".encode("cp1251")
    with pytest.warns(FileWarning, match="--encoding"):
        assert read(data).m == 1
    assert read(data, encoding="cp1251").vertices == ("Юля", "Яна")
    with pytest.raises(pyiso.InputError, match="not valid utf-8"):
        read(data, encoding="utf-8")
    with pytest.raises(pyiso.InputError, match="unknown"):
        read(data, encoding="rot13")


@pytest.mark.parametrize("name", ["a.g6", "a.dimacs", "a.gml", "a.net", "a.graphml", "hif.json"])
@pytest.mark.parametrize("wrong", ["a.txt", "a.dimacs", "a.json", "a.gz"])
def test_content_outranks_a_wrong_extension(name, wrong):
    assert contents(read(SAMPLES[name], wrong)) == contents(read(SAMPLES[name], name))
