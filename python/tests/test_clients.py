"""Other people's clients, against our server."""

import json
import shutil
from urllib.request import urlopen

import grobid_tei_xml
from grobid_client.grobid_client import GrobidClient
from openapi_spec_validator import validate


def citations(folder):
    (reply,) = folder.glob("*.tei.xml")
    return grobid_tei_xml.parse_citation_list_xml(reply.read_text())


def test_grobids_client_sends_a_list(server, texts, items, tmp_path):
    (tmp_path / "list.txt").write_text("\n".join(texts[:3]))
    GrobidClient(grobid_server=server).process(
        "processCitationList", str(tmp_path), include_raw_citations=True
    )
    read = citations(tmp_path)
    assert [citation.title for citation in read] == [item["title"] for item in items[:3]]
    assert [citation.unstructured for citation in read] == texts[:3]
    first = read[0]
    assert (first.journal, first.date, first.volume, first.pages) == (
        "Journal of Earthworks",
        "1999",
        "4",
        "31-49",
    )
    assert [author.surname for author in first.authors] == ["Orr", "Ito"]


def test_grobids_client_sends_a_pdf_and_gets_it_consolidated(
    server, command, examples, index, tmp_path
):
    shutil.copy(examples / "paper.pdf", tmp_path)
    GrobidClient(grobid_server=server).process(
        "processReferences", str(tmp_path), consolidate_citations=True
    )
    wanted = json.loads(command("link", examples / "paper.pdf", "--index", index, "--enrich"))
    assert [citation.doi for citation in citations(tmp_path)] == [
        item.get("DOI") for item in wanted
    ]
    assert any("DOI" in item["custom"]["link"].get("enriched", []) for item in wanted)


def test_the_openapi_document_is_valid(server):
    with urlopen(f"{server}/openapi.json") as reply:
        document = json.load(reply)
    validate(document)
    assert {"/v1/parse", "/v1/find", "/v1/link", "/api/processReferences"} <= document[
        "paths"
    ].keys()
