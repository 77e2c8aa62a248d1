//! What a tool that fails, or is missing, costs the user.

use serde_json::{Value, json};

use super::tool::{
    PARSE_WITH_PANEL, PARSE_WITH_TOOL, assert_is_the_article, with_script, with_tool,
};
use crate::support::run::{PARTLY_FAILED, assert_says};
use crate::support::samples::{ARTICLE, EXAMPLE_COUNT, EXAMPLES};
use crate::support::stub_server::{Reply, StubServer};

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
