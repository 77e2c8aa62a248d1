use std::process::Stdio;

use serde_json::{Value, json};

use crate::server::Server;
use crate::{ARTICLE, EXAMPLES, Folder, Outcome, assert_says};

const BIBL_STRUCT: &str = r#"<biblStruct><analytic><title level="a">Deep moats</title><author><persName><forename>K</forename><surname>Orr</surname></persName></author></analytic>
    <monogr><title level="j">Journal of Earthworks</title><imprint><biblScope unit="page" from="31" to="49"/><date when="1999">1999</date></imprint></monogr></biblStruct>"#;

/// A folder with one reference, and the parser "tool" declared by `settings`.
fn with_tool(settings: &str) -> Folder {
    Folder::with(&[
        ("list.txt", ARTICLE),
        ("panel.toml", &format!("[parsers.tool]\n{settings}")),
    ])
}

fn with_script(settings: &str, script: &str) -> Folder {
    let folder = with_tool(&format!("{settings}\ncommand = ['sh', 'tool.sh']"));
    folder.write("tool.sh", script);
    folder
}

const ALONE: &str = "parse --config panel.toml --parser tool list.txt";

#[track_caller]
fn assert_is_the_article(item: &Value) {
    let found = [
        &item["author"][0]["family"],
        &item["title"],
        &item["container-title"],
        &item["issued"]["date-parts"][0][0],
        &item["page"],
    ];
    assert_eq!(
        found,
        [
            &json!("Orr"),
            &json!("Deep moats"),
            &json!("Journal of Earthworks"),
            &json!(1999),
            &json!("31-49")
        ]
    );
}

#[test]
fn grobid_is_asked_as_it_expects_retried_when_busy_and_cached() {
    let server = Server::start(|_, count| match count {
        0 => ("503 Service Unavailable\r\nRetry-After: 0", String::new()),
        _ => (
            "200 OK",
            format!("<TEI><listBibl>{BIBL_STRUCT}</listBibl></TEI>"),
        ),
    });
    let folder = with_tool(&format!("kind = 'grobid'\nurl = '{}'", server.url));
    folder.write(
        "list.txt",
        format!("{{\"text\": \" \"}}\n{{\"text\": \"{ARTICLE}\"}}"),
    );
    (0..2)
        .for_each(|_| assert_is_the_article(&folder.items(&format!("{ALONE} --cache answers"))[1]));
    let requests = server.requests();
    assert_eq!(
        (
            requests.len(),
            requests[1].body.matches("citations=").count()
        ),
        (2, 1)
    );
    assert_says(
        &requests[1].head,
        &["post /api/processcitationlist", "accept: application/xml"],
    );
}

#[test]
fn each_program_is_called_and_read_in_its_own_way() {
    let tools = [
        (
            "kind = 'anystyle'",
            r#"[ "$1 $2 $3 $4" = "--stdout -f csl parse" ] && grep -q Orr "$5" && echo '[{"author": [{"family": "Orr"}], "title": "Deep moats", "container-title": "Journal of Earthworks", "issued": "1999", "page": "31–49"}]'"#,
        ),
        (
            "kind = 'parscit'",
            r#"grep -q Orr "$1" && echo '<citationList><citation><authors><author>K Orr</author></authors><title>Deep moats</title><journal>Journal of Earthworks</journal><date>1999</date><pages>31--49</pages></citation></citationList>'"#,
        ),
        (
            "kind = 'cermine'\njar = 'c.jar'",
            r#"[ "$2 $4 $7" = "c.jar -reference nlm" ] && echo '<mixed-citation><string-name><surname>Orr</surname></string-name><article-title>Deep moats</article-title><source>Journal of Earthworks</source><year>1999</year><fpage>31</fpage><lpage>49</lpage></mixed-citation>'"#,
        ),
        (
            "kind = 'command'",
            "grep -q Orr && echo '@article{a, author = {Orr, K.}, title = {Deep moats}, journal = {Journal of Earthworks}, year = 1999, pages = {31--49}}'",
        ),
    ];
    tools.into_iter().for_each(|(settings, script)| {
        assert_is_the_article(&with_script(settings, script).items(ALONE)[0])
    });
}

#[test]
fn a_language_model_cannot_add_values_and_its_key_is_never_shown() {
    let content = "Here it is:\n```json\n{\"title\": \"Deep moats\", \"publisher\": \"Invented Press\", \"DOI\": \"10.5555/invented\"}\n```";
    let server = Server::start(move |request, count| match count {
        0 => (
            "200 OK",
            json!({"choices": [{"message": {"content": content}}]}).to_string(),
        ),
        _ => ("401 Unauthorized", request.head.clone()),
    });
    let folder = with_tool(&format!(
        "kind = 'llm'\nurl = '{}/v1'\nmodel = 'small'\napi_key_env = 'TOOL_KEY'",
        server.url
    ));
    let run = |more: &str| {
        Outcome::of(
            folder
                .command(&format!("{ALONE}{more}"))
                .env("TOOL_KEY", "hunter2"),
        )
    };
    let (answered, refused) = (run(" --cache answers"), run(""));
    assert!(
        answered.out.contains("\"title\":\"Deep moats\"")
            && !answered.out.to_lowercase().contains("invented")
    );
    assert_says(
        &server.requests()[0].head,
        &["post /v1/chat/completions", "authorization: bearer hunter2"],
    );
    let cached: String = folder
        .path("answers")
        .read_dir()
        .unwrap()
        .map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap())
        .collect();
    assert!(
        refused.err.contains("401") && !(refused.out + &refused.err + &cached).contains("hunter2")
    );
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
    for failure in failures {
        let folder = with_script(
            "kind = 'command'\ntimeout = 1\nbatch = 20",
            &format!("echo >> calls; {failure}"),
        );
        folder.write(
            "list.txt",
            (0..300)
                .map(|number| format!("[{number}] {ARTICLE}\n"))
                .collect::<String>(),
        );
        let outcome = folder.run("parse --config panel.toml list.txt");
        let items: Vec<Value> = serde_json::from_str(&outcome.out).unwrap();
        items.iter().for_each(assert_is_the_article);
        assert_eq!(
            (outcome.code, items.len(), outcome.err.lines().count()),
            (Some(0), 300, 1),
            "{failure}: {}",
            outcome.err
        );
        assert!(
            outcome.err.contains("the parser tool") && folder.read("calls").len() <= 20,
            "{failure}"
        );
    }
}

#[test]
fn a_service_that_stays_busy_is_given_up_for_the_whole_run() {
    let server = Server::start(|_, _| ("429 Too Many Requests\r\nRetry-After: 0", String::new()));
    let folder = with_tool(&format!("kind = 'http'\nbatch = 1\nurl = '{}'", server.url));
    folder.write("list.txt", EXAMPLES);
    assert_eq!(folder.items("parse --config panel.toml list.txt").len(), 12);
    assert!((2..=20).contains(&server.requests().len()));
}

#[test]
fn one_reference_that_breaks_a_tool_costs_only_itself_and_no_shell_sees_it() {
    let folder = with_script(
        "kind = 'command'",
        r#"while read -r line; do case "$line" in *touch*) exit 1;; esac; echo "{\"title\": \"$line\"}"; done"#,
    );
    let lines = [
        "moats",
        "weirs",
        "$(touch hacked); `touch hacked`",
        "dykes",
        "locks",
    ];
    folder.write("list.txt", lines.join("\n"));
    let items: Vec<Value> =
        serde_json::from_str(&folder.run(&format!("{ALONE} --split lines")).out).unwrap();
    assert_eq!(
        items
            .iter()
            .map(|item| item["title"].as_str())
            .collect::<Vec<_>>(),
        lines.map(|line| Some(line).filter(|line| !line.contains("touch")))
    );
    assert!(!folder.path("hacked").exists());
}

#[test]
fn no_child_outlives_a_timeout_or_a_termination() {
    let wait_until = |is_done: &dyn Fn() -> bool| {
        assert!((0..1000).any(|_| is_done() || {
            std::thread::sleep(std::time::Duration::from_millis(10));
            false
        }))
    };
    let shell =
        |line: String| Outcome::of(std::process::Command::new("sh").args(["-c", &line])).out;
    for timeout in [1, 600] {
        let folder = with_script(
            &format!("kind = 'command'\ntimeout = {timeout}"),
            "sleep 600 & echo $! > started; mv started grandchild; wait",
        );
        let mut child = folder
            .command(ALONE)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        wait_until(&|| folder.path("grandchild").exists());
        if timeout > 1 {
            shell(format!("kill {}", child.id()));
        }
        child.wait().unwrap();
        wait_until(&|| {
            !shell(format!("ps -o stat= -p {}", folder.read("grandchild"))).starts_with(['S', 'R'])
        });
    }
}

#[test]
fn the_list_of_parsers_says_which_answer_and_how_to_get_the_rest() {
    let folder = with_script("kind = 'command'", "echo '[{}]'");
    folder.write(
        "panel.toml",
        folder.read("panel.toml") + "\n[parsers.anystyle]\ncommand = ['./not-installed']",
    );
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
    let item = &folder.items(ALONE)[0];
    assert_eq!(
        [
            &item["author"][1]["family"],
            &item["page"],
            &item["custom"]["arxiv"]
        ],
        ["Ito", "3049", "hep-th/9901001"]
    );
    let wrapped = with_tool(&format!(
        "kind = 'command'\ncommand = ['python3', '{}/examples/wrap_parser.py']",
        env!("CARGO_MANIFEST_DIR")
    ));
    assert_eq!(wrapped.items(ALONE)[0]["title"], "Deep moats");
}

#[test]
#[ignore = "needs libbiblio-citation-parser-perl"]
fn the_real_biblio_answers() {
    let folder = with_tool("kind = 'biblio'");
    folder.write(
        "list.txt",
        "Orr, K. (1999) Deep moats. Journal of Earthworks 4(2):31-49",
    );
    assert_is_the_article(&folder.items(ALONE)[0]);
}
