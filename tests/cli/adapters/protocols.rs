//! How each kind of tool is asked, and how its answer is read.

use serde_json::json;

use super::tool::{PARSE_WITH_TOOL, assert_is_the_article, with_script, with_tool};
use crate::support::run::{Outcome, PARTLY_FAILED, SUCCESS, assert_omits, assert_says};
use crate::support::samples::{ARTICLE, json_lines};
use crate::support::stub_server::{Reply, StubServer};

#[test]
fn grobid_is_asked_as_it_expects_retried_when_busy_and_cached() {
    const ANSWER: &str = r#"<TEI><listBibl><biblStruct>
        <analytic>
          <title level="a">Deep moats</title>
          <author><persName><forename>K</forename><surname>Orr</surname></persName></author>
        </analytic>
        <monogr>
          <title level="j">Journal of Earthworks</title>
          <imprint>
            <biblScope unit="page" from="31" to="49"/><date when="1999">1999</date>
          </imprint>
        </monogr>
        </biblStruct></listBibl></TEI>"#;
    let server = StubServer::start(|request| match request.index {
        0 => Reply::new("503 Service Unavailable\r\nRetry-After: 0", ""),
        _ => Reply::ok(ANSWER),
    });
    let folder = with_tool(&format!("kind = 'grobid'\nurl = '{}'", server.url));
    let list = json_lines([json!({"text": " "}), json!({"text": ARTICLE})]);
    folder.write("list.txt", list);

    for _ in 0..2 {
        let items = folder.items(&format!("{PARSE_WITH_TOOL} --cache answers"));
        assert_is_the_article(&items[1]);
    }

    let requests = server.requests();
    assert_eq!(requests.len(), 2, "one refused, one answered, then cached");
    let answered = &requests[1];
    assert_eq!(answered.body.matches("citations=").count(), 1);
    assert_says(
        &answered.head,
        &["post /api/processcitationlist", "accept: application/xml"],
    );
}

#[test]
fn each_program_is_called_and_read_in_its_own_way() {
    // Each script answers only if it is called as the real program must be.
    let anystyle = r#"[ "$1 $2 $3 $4" = "--stdout -f csl parse" ] && grep -q Orr "$5" &&
        echo '[{"author": [{"family": "Orr"}], "title": "Deep moats",
            "container-title": "Journal of Earthworks", "issued": "1999", "page": "31–49"}]'"#;
    let parscit = r#"grep -q Orr "$1" &&
        echo '<citationList><citation><authors><author>K Orr</author></authors>
            <title>Deep moats</title><journal>Journal of Earthworks</journal>
            <date>1999</date><pages>31--49</pages></citation></citationList>'"#;
    let cermine = r#"[ "$2 $4 $7" = "c.jar -reference nlm" ] &&
        echo '<mixed-citation><string-name><surname>Orr</surname></string-name>
            <article-title>Deep moats</article-title><source>Journal of Earthworks</source>
            <year>1999</year><fpage>31</fpage><lpage>49</lpage></mixed-citation>'"#;
    let command = "grep -q Orr &&
        echo '@article{a, author = {Orr, K.}, title = {Deep moats},
            journal = {Journal of Earthworks}, year = 1999, pages = {31--49}}'";

    for (settings, script) in [
        ("kind = 'anystyle'", anystyle),
        ("kind = 'parscit'", parscit),
        ("kind = 'cermine'\njar = 'c.jar'", cermine),
        ("kind = 'command'", command),
    ] {
        let items = with_script(settings, script).items(PARSE_WITH_TOOL);
        assert_is_the_article(&items[0]);
    }
}

#[test]
fn a_number_and_an_event_are_read_from_each_format_of_reply() {
    let csl = r#"[{"title": "Deep moats", "number": "TR-7", "event-title": "Fen Forum"}]"#;
    let bibtex = "@report{a, title = {Deep moats}, number = {TR-7}, eventtitle = {Fen Forum}}";
    for reply in [csl, bibtex] {
        let folder = with_script(
            "kind = 'command'",
            &format!("grep -q Orr && echo '{reply}'"),
        );
        folder.write("list.txt", "Orr K. Deep moats. Report TR-7. Fen Forum.");
        let items = folder.items(PARSE_WITH_TOOL);
        assert_eq!(items[0]["number"], "TR-7", "{reply}");
        assert_eq!(items[0]["event-title"], "Fen Forum", "{reply}");
    }
}

#[test]
fn a_language_model_cannot_add_values_and_its_key_is_never_shown() {
    const KEY: &str = "hunter2";
    let fields = json!({
        "title": "Deep moats",
        "publisher": "Invented Press",
        "DOI": "10.5555/invented",
    });
    let content = format!("Here it is:\n```json\n{fields}\n```");
    // The refusal repeats the request's headers, and so the key.
    let server = StubServer::start(move |request| match request.index {
        0 => Reply::ok(json!({"choices": [{"message": {"content": content}}]})),
        _ => Reply::new("401 Unauthorized", &request.head),
    });
    let folder = with_tool(&format!(
        "kind = 'llm'\nurl = '{}/v1'\nmodel = 'small'\napi_key_env = 'TOOL_KEY'",
        server.url
    ));

    let mut command = folder.command(&format!("{PARSE_WITH_TOOL} --cache answers"));
    let answered = Outcome::expecting(SUCCESS, command.env("TOOL_KEY", KEY));
    assert_eq!(answered.items()[0]["title"], "Deep moats");
    assert_omits(&answered.stdout.to_lowercase(), "invented");
    assert_says(
        &server.requests()[0].head,
        &["post /v1/chat/completions", "authorization: bearer hunter2"],
    );

    let mut command = folder.command(PARSE_WITH_TOOL);
    let refused = Outcome::expecting(PARTLY_FAILED, command.env("TOOL_KEY", KEY));
    assert_says(&refused.stderr, &["401"]);
    assert_omits(&refused.stdout, KEY);
    assert_omits(&refused.stderr, KEY);

    let cached = folder.files_under("answers");
    assert!(!cached.is_empty());
    for file in cached {
        assert_omits(&std::fs::read_to_string(file).unwrap(), KEY);
    }
}
