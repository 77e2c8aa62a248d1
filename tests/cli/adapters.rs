//! External parsers, as shell scripts and servers on loopback.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::support::run::{Folder, Outcome, PARTLY_FAILED, SUCCESS};
use crate::support::run::{assert_omits, assert_says, terminate};
use crate::support::samples::{ARTICLE, EXAMPLE_COUNT, EXAMPLES, json_lines};
use crate::support::stub_server::{Reply, StubServer};

/// Parses with the external parser and no other.
const PARSE_WITH_TOOL: &str = "parse --config panel.toml --parser tool list.txt";
/// Parses with the embedded parsers and the external one.
const PARSE_WITH_PANEL: &str = "parse --config panel.toml list.txt";

/// A folder with one reference, and the parser "tool" declared by `settings`.
fn with_tool(settings: &str) -> Folder {
    let config = format!("[parsers.tool]\n{settings}");
    Folder::with(&[("list.txt", ARTICLE), ("panel.toml", &config)])
}

/// As [`with_tool`], where the tool is a shell script.
fn with_script(settings: &str, script: &str) -> Folder {
    let folder = with_tool(&format!("{settings}\ncommand = ['sh', 'tool.sh']"));
    folder.write("tool.sh", script);
    folder
}

#[track_caller]
fn assert_is_the_article(item: &Value) {
    assert_eq!(item["author"][0]["family"], "Orr", "{item}");
    assert_eq!(item["title"], "Deep moats", "{item}");
    assert_eq!(item["container-title"], "Journal of Earthworks", "{item}");
    assert_eq!(item["issued"]["date-parts"][0][0], 1999, "{item}");
    assert_eq!(item["page"], "31-49", "{item}");
}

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

#[test]
fn a_failing_tool_costs_one_warning_and_few_calls() {
    let failures = [
        "echo oops >&2; exit 1",
        "echo rubbish",
        "echo '[{}, {}, {}]'; echo '[{}]'; cat > /dev/null; kill -9 $$",
        "yes '{}' | head -n 5000",
        "yes",
        "sleep 60",
    ];
    let list: String = (0..300)
        .map(|number| format!("[{number}] {ARTICLE}\n"))
        .collect();

    for failure in failures {
        let script = format!("echo >> calls; {failure}");
        let folder = with_script("kind = 'command'\ntimeout = 1\nbatch = 20", &script);
        folder.write("list.txt", &list);
        let outcome = folder.run(PARSE_WITH_PANEL);

        let items = outcome.items();
        assert_eq!(items.len(), 300, "{failure}");
        for item in &items {
            assert_is_the_article(item);
        }

        let warnings = outcome.stderr;
        assert_eq!(warnings.lines().count(), 1, "{failure}: {warnings}");
        assert_says(&warnings, &["the parser tool"]);
        let calls = folder.read("calls").lines().count();
        assert!(calls <= 20, "{failure}: {calls} calls");
    }
}

#[test]
fn a_service_that_stays_busy_is_given_up_for_the_whole_run() {
    let server = StubServer::start(|_| Reply::throttled());
    let folder = with_tool(&format!("kind = 'http'\nbatch = 1\nurl = '{}'", server.url));
    folder.write("list.txt", EXAMPLES);

    assert_eq!(folder.items(PARSE_WITH_PANEL).len(), EXAMPLE_COUNT);
    let requests = server.requests().len();
    assert!((2..=20).contains(&requests), "{requests} requests");
}

#[test]
fn one_reference_that_breaks_a_tool_costs_only_itself_and_no_shell_sees_it() {
    let script = r#"while read -r line; do
        case "$line" in *touch*) exit 1;; esac
        echo "{\"title\": \"$line\"}"
    done"#;
    let folder = with_script("kind = 'command'", script);
    folder.write(
        "list.txt",
        "moats\nweirs\n$(touch hacked); `touch hacked`\ndykes\nlocks",
    );

    let arguments = format!("{PARSE_WITH_TOOL} --split lines");
    let items = folder.run_expecting(PARTLY_FAILED, &arguments).items();
    let titles: Vec<Value> = items.iter().map(|item| item["title"].clone()).collect();
    assert_eq!(
        json!(titles),
        json!(["moats", "weirs", null, "dykes", "locks"])
    );
    assert!(!folder.path("hacked").exists());
}

#[track_caller]
fn wait_until(what: &str, is_done: impl Fn() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(20);
    while !is_done() {
        assert!(Instant::now() < deadline, "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// A zombie has ended, though nothing has collected its exit code yet.
fn is_running(process_id: u32) -> bool {
    let output = Command::new("ps")
        .args(["-o", "stat=", "-p", &process_id.to_string()])
        .output()
        .expect("this test needs ps");
    let state = String::from_utf8(output.stdout).unwrap();
    let state = state.trim();
    !state.is_empty() && !state.starts_with('Z')
}

/// A folder whose tool starts a child, writes its id to `grandchild`, and never answers.
fn with_hanging_tool(timeout_seconds: u32) -> Folder {
    with_script(
        &format!("kind = 'command'\ntimeout = {timeout_seconds}"),
        "sleep 600 & echo $! > started; mv started grandchild; wait",
    )
}

fn grandchild_id(folder: &Folder) -> u32 {
    folder.read("grandchild").trim().parse().unwrap()
}

#[test]
fn no_child_outlives_a_timeout() {
    assert!(is_running(std::process::id()), "ps does not see this test");
    let folder = with_hanging_tool(1);
    folder.run_expecting(PARTLY_FAILED, PARSE_WITH_TOOL);

    let grandchild = grandchild_id(&folder);
    wait_until("the tool's child ends", || !is_running(grandchild));
}

#[test]
fn no_child_outlives_a_termination() {
    let folder = with_hanging_tool(600);
    let mut parsrec = folder
        .command(PARSE_WITH_TOOL)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    wait_until("the tool starts", || folder.path("grandchild").exists());
    let grandchild = grandchild_id(&folder);
    let was_running = is_running(grandchild);

    terminate(&parsrec);
    parsrec.wait().unwrap();
    assert!(was_running, "ps did not see the tool's child");
    wait_until("the tool's child ends", || !is_running(grandchild));
}

#[test]
fn the_list_of_parsers_says_which_answer_and_how_to_get_the_rest() {
    let folder = with_script("kind = 'command'", "echo '[{}]'");
    let missing_tool = "\n[parsers.anystyle]\ncommand = ['./not-installed']";
    folder.write("panel.toml", folder.read("panel.toml") + missing_tool);

    assert_says(
        &folder.output("parsers --config panel.toml"),
        &[
            "  answers",
            "does not answer",
            "gem install anystyle-cli",
            "[parsers.grobid]",
        ],
    );
}

#[test]
#[ignore = "needs Python with tests/requirements.txt"]
fn the_real_refextract_and_the_example_wrapper_answer() {
    let folder = with_tool("kind = 'refextract'");
    folder.write(
        "list.txt",
        "[4] K. Orr and M. Ito, Phys. Rev. D 58 (1999) 3049, arXiv:hep-th/9901001",
    );
    let item = &folder.items(PARSE_WITH_TOOL)[0];
    assert_eq!(item["author"][1]["family"], "Ito");
    assert_eq!(item["page"], "3049");
    assert_eq!(item["custom"]["arxiv"], "hep-th/9901001");

    let wrapper = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/wrap_parser.py");
    let settings = format!("kind = 'command'\ncommand = ['python3', '{wrapper}']");
    let items = with_tool(&settings).items(PARSE_WITH_TOOL);
    assert_eq!(items[0]["title"], "Deep moats");
}

#[test]
#[ignore = "needs libbiblio-citation-parser-perl"]
fn the_real_biblio_answers() {
    let folder = with_tool("kind = 'biblio'");
    folder.write(
        "list.txt",
        "Orr, K. (1999) Deep moats. Journal of Earthworks 4(2):31-49",
    );
    assert_is_the_article(&folder.items(PARSE_WITH_TOOL)[0]);
}
