import json
import multiprocessing
import pickle
import signal
import threading

import parsrec
import pytest
from parsrec._parsrec import FIELDS

ARTICLE = "Örr, K., & Itō, M. (1999). Deep moats. Journal of Earthworks, 4(2), 31–49."


def house_style(text):
    return dict(zip(["title", "author", "issued"], text.split(" :: "), strict=True))


def without_spans(item):
    fields = {name: {**origin, "span": None} for name, origin in item["custom"]["fields"].items()}
    return {**item, "custom": {**item["custom"], "fields": fields}}


def test_every_field_is_among_the_typed_keys():
    assert set(FIELDS) - set(parsrec.Item.__annotations__) == {"arxiv"}


def test_results_are_those_of_the_command_line(examples, items, texts):
    wanted = [without_spans(item) for item in items]
    assert [
        without_spans(item) for item in parsrec.parse_file(examples / "references.txt")
    ] == wanted
    assert [
        without_spans(item) for item in parsrec.Recommender().parse_batch(texts, is_list=True)
    ] == wanted


MODES = ["field", "accurate", "fast", "ref", "document", "corpus", "best", "hybrid", "vote"]


@pytest.mark.parametrize(
    ("mode", "select"), [("field", "before"), *((mode, "after") for mode in MODES)]
)
def test_each_mode_is_that_of_the_command_line(mode, select, command, examples):
    file = examples / "references.txt"
    wanted = json.loads(command("parse", file, "--mode", mode, "--select", select))
    items = parsrec.Recommender(mode, select=select).parse_file(file)
    assert [without_spans(item) for item in items] == [without_spans(item) for item in wanted]


def test_a_pickle_without_select_still_loads():
    recommender = parsrec.Recommender.__new__(parsrec.Recommender)
    recommender.__setstate__(("fast", json.dumps({"only": [], "models": []}), {}, 1))
    assert recommender.parse(ARTICLE)["title"] == "Deep moats"


def test_spans_count_characters():
    start, end = parsrec.parse(ARTICLE)["custom"]["fields"]["title"]["span"]
    assert ARTICLE[start:end] == "Deep moats"


def test_a_missing_text_gives_a_missing_result_and_a_bad_one_costs_only_itself():
    missing, not_a_number, long, lone_surrogate, good = parsrec.parse_batch(
        [None, float("nan"), "a" * 200_000, "\ud800", ARTICLE]
    )
    assert missing is None and not_a_number is None
    assert "error" in long["custom"] and "custom" in lone_surrogate
    assert good["title"] == "Deep moats"


@pytest.mark.parametrize(
    ("call", "kind", "cause"),
    [
        (lambda: parsrec.parse(7), TypeError, "not int"),
        (lambda: parsrec.parse_batch(ARTICLE), TypeError, "a list of references"),
        (lambda: parsrec.Recommender("good"), parsrec.Error, "no mode named"),
        (lambda: parsrec.Recommender(models=[__file__]), parsrec.Error, "test_package.py"),
        (lambda: parsrec.link([ARTICLE]), parsrec.Error, "nothing to link to"),
        (lambda: parsrec.find(b"%PDF-1.4 and no more"), parsrec.Error, "truncated"),
        (lambda: parsrec.find("no such.pdf"), FileNotFoundError, "no such.pdf"),
    ],
)
def test_errors_are_exceptions(call, kind, cause):
    with pytest.raises(kind, match=cause):
        call()


def test_a_paper_is_found_and_linked(command, examples, index):
    found = [reference["text"] for reference in parsrec.find(examples / "paper.pdf")]
    assert found == command("find", examples / "paper.pdf").splitlines()
    wanted = json.loads(command("link", examples / "paper.pdf", "--no-list", "--index", index))
    links = [item["custom"]["link"] for item in parsrec.link(found, index=index)]
    assert links == [item["custom"]["link"] for item in wanted]
    assert any(link["status"] == "linked" for link in links)


def test_a_function_joins_the_panel_and_fit_meta_learns_to_trust_it(tmp_path):
    words = ["Moats", "Weirs", "Dykes", "Locks", "Fords", "Sluices", "Ponds"]
    with open(tmp_path / "house.labels.jsonl", "w") as labels:
        for number in range(120):
            title = f"{words[number % 7]} and {words[number // 7 % 7]}"
            author = ["Orr", "Ito", "Rask"][number % 3]
            text = f"{title} :: {author} :: {1900 + number}"
            spans = [
                {"field": field, "start": text.find(value), "end": text.find(value) + len(value)}
                for field, value in house_style(text).items()
            ]
            line = {"version": 1, "document": str(number // 10), "text": text, "spans": spans}
            print(json.dumps(line), file=labels)
    parsers = {"house": house_style}
    assert "house" in parsrec.fit_meta(labels.name, tmp_path / "own.model", parsers=parsers)
    recommender = pickle.loads(
        pickle.dumps(parsrec.Recommender(parsers=parsers, models=[tmp_path / "own.model"]))
    )
    item = recommender.parse("Mills and Fords :: Vance :: 1987")
    assert (item["title"], item["author"][0]["family"]) == ("Mills and Fords", "Vance")


def test_a_function_that_raises_costs_only_its_answer():
    with pytest.warns(RuntimeWarning, match="house failed"):
        assert (
            parsrec.Recommender(parsers={"house": house_style}).parse(ARTICLE)["title"]
            == "Deep moats"
        )


def test_a_functions_values_are_placed_apart():
    item = parsrec.Recommender(parsers={"house": house_style}, only=["house"]).parse(
        "The 1999 floods :: Orr :: 1999"
    )
    assert (item["title"], item["custom"]["fields"]["issued"]["span"]) == (
        "The 1999 floods",
        [26, 30],
    )


@pytest.mark.parametrize("count", [1, 50_000])
def test_ctrl_c_stops_a_call(count):
    # A job in the background inherits an ignored SIGINT.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    calls = []

    def interrupt(text):
        calls.append(text)
        if len(calls) == 1:
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        parsrec.Recommender("accurate", parsers={"interrupt": interrupt}).parse_batch(
            [ARTICLE] * count
        )
    assert len(calls) < 50_000


def test_a_batch_does_not_hold_the_interpreter_lock():
    # The function runs on the engine's threads, so it could not run if the caller kept the lock.
    threads = set()
    recommender = parsrec.Recommender(
        parsers={"spy": lambda text: threads.add(threading.get_ident())}
    )
    recommender.parse_batch([ARTICLE] * 200)
    assert threads and threading.get_ident() not in threads


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_forked_child_can_parse():
    wanted = parsrec.parse_batch([ARTICLE] * 100)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(parsrec.parse_batch, [[ARTICLE] * 100]).get(60) == wanted
