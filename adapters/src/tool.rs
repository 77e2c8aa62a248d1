//! The kinds of external parser, and the facts about each.

use serde::Deserialize;

/// A kind of external parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Tool {
    /// A GROBID server.
    Grobid,
    /// AnyStyle's command.
    AnyStyle,
    /// CERMINE's jar.
    Cermine,
    /// ParsCit's script for reference strings.
    ParsCit,
    /// The Python library refextract.
    Refextract,
    /// The Perl module `Biblio::Citation::Parser`.
    Biblio,
    /// Any program that reads references and writes CSL-JSON or BibTeX.
    Command,
    /// Any HTTP endpoint that is sent references and returns CSL-JSON or BibTeX.
    Http,
    /// A language model behind an OpenAI-compatible endpoint.
    Llm,
}

impl Tool {
    /// Every kind.
    pub const ALL: [Tool; 9] = [
        Tool::Grobid,
        Tool::AnyStyle,
        Tool::Cermine,
        Tool::ParsCit,
        Tool::Refextract,
        Tool::Biblio,
        Tool::Command,
        Tool::Http,
        Tool::Llm,
    ];

    /// The value of `kind` in a configuration file.
    pub fn name(self) -> &'static str {
        match self {
            Tool::Grobid => "grobid",
            Tool::AnyStyle => "anystyle",
            Tool::Cermine => "cermine",
            Tool::ParsCit => "parscit",
            Tool::Refextract => "refextract",
            Tool::Biblio => "biblio",
            Tool::Command => "command",
            Tool::Http => "http",
            Tool::Llm => "llm",
        }
    }

    /// What it is, in a few words.
    pub fn description(self) -> &'static str {
        match self {
            Tool::Grobid => "GROBID, over HTTP",
            Tool::AnyStyle => "AnyStyle",
            Tool::Cermine => "CERMINE",
            Tool::ParsCit => "ParsCit",
            Tool::Refextract => "refextract",
            Tool::Biblio => "Biblio::Citation::Parser",
            Tool::Command => "a command that writes CSL-JSON or BibTeX",
            Tool::Http => "an HTTP endpoint that returns CSL-JSON or BibTeX",
            Tool::Llm => "a language model behind an OpenAI-compatible endpoint",
        }
    }

    /// How to install or start it.
    pub fn advice(self) -> &'static str {
        match self {
            Tool::Grobid => {
                "start GROBID (./gradlew run in its folder, or its Docker image), or set `url`"
            }
            Tool::AnyStyle => "gem install anystyle-cli",
            Tool::Cermine => "install Java, and set `jar` to CERMINE's jar with dependencies",
            Tool::ParsCit => "install ParsCit, and set `command` to its bin/parseRefStrings.pl",
            Tool::Refextract => "pip install refextract; set `command` to a Python that has it",
            Tool::Biblio => {
                "apt-get install libbiblio-citation-parser-perl, or cpan Biblio::Citation::Parser"
            }
            Tool::Command => {
                "check `command`: it reads one reference a line, and writes one item for each"
            }
            Tool::Http => "start the service, or check `url`",
            Tool::Llm => "check `url` (it usually ends in /v1), `model` and `api_key_env`",
        }
    }

    /// Whether it is one particular parser, and not a way to call any parser of the user's.
    pub fn is_ready_made(self) -> bool {
        !matches!(self, Tool::Command | Tool::Http | Tool::Llm)
    }

    /// The kind with this name, in any case.
    pub(crate) fn from_name(name: &str) -> Option<Tool> {
        Tool::ALL
            .into_iter()
            .find(|tool| tool.name().eq_ignore_ascii_case(name))
    }

    /// Whether it is called over HTTP, and not run as a program.
    pub(crate) fn is_service(self) -> bool {
        matches!(self, Tool::Grobid | Tool::Http | Tool::Llm)
    }

    /// The program that is run unless the user gives a command.
    pub(crate) fn usual_program(self) -> Option<&'static str> {
        match self {
            Tool::AnyStyle => Some("anystyle"),
            Tool::Cermine => Some("java"),
            Tool::ParsCit => Some("parseRefStrings.pl"),
            Tool::Refextract => Some("python3"),
            Tool::Biblio => Some("perl"),
            Tool::Command | Tool::Grobid | Tool::Http | Tool::Llm => None,
        }
    }

    /// The script that turns a library into a command.
    pub(crate) fn script(self) -> Option<&'static str> {
        match self {
            Tool::Refextract => Some(include_str!("../scripts/refextract_to_csl.py")),
            Tool::Biblio => Some(include_str!("../scripts/biblio_to_csl.pl")),
            _ => None,
        }
    }
}
