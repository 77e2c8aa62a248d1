//! Replies that the real online services gave, which are not ours to ship.

use std::path::PathBuf;

use parsrec_linking::services::read_works;
use parsrec_linking::{SearchError, Service, Work};

/// The folder of the data sets: `$PARSREC_DATA`, or else `data`.
fn data_folder() -> PathBuf {
    match std::env::var_os("PARSREC_DATA") {
        Some(folder) if !folder.is_empty() => folder.into(),
        _ => "data".into(),
    }
}

/// The works in a recording, whose `name` starts with the folder of its service.
fn recorded_works(name: &str) -> Result<Vec<Work>, SearchError> {
    let (service_name, _) = name.split_once('/').unwrap();
    let service: Service = service_name.parse().unwrap();

    let path = data_folder().join("recorded").join(name);
    let reply = std::fs::read_to_string(path).expect(name);
    read_works(service, &reply)
}

#[test]
#[ignore = "needs recorded/ in the data folder; see docs/data.md"]
fn recorded_replies_of_services_are_read() {
    // HAL answers with the fields that it is asked for, and its other recordings asked for other
    // titles and names.
    for name in [
        "crossref/search-hits.json",
        "crossref/search-title.json",
        "crossref/work-with-correction.json",
        "openalex/search-hits.json",
        "openalex/search-title.json",
        "openalex/work.json",
        "openaire/v2-search-hits.json",
        "openaire/v3-search-hits.json",
        "pubmed/efetch-single.xml",
        "hal/search-hits.json",
    ] {
        let works = recorded_works(name).unwrap();
        let all_have_titles = works.iter().all(|work| !work.title.is_empty());
        let one_is_complete = works
            .iter()
            .any(|work| work.year.is_some() && !work.authors.is_empty());
        assert!(all_have_titles && one_is_complete, "{name}: {works:?}");
    }

    for name in [
        "crossref/search-empty.json",
        "pubmed/esearch-empty.xml",
        "pubmed/esearch-hits.json",
        "pubmed/esearch-hits.xml",
    ] {
        assert!(recorded_works(name).unwrap().is_empty(), "{name}");
    }

    for name in [
        "crossref/error-400.json",
        "openalex/error-400.json",
        "openalex/error-401.json",
        "pubmed/esummary-error.xml",
    ] {
        assert!(recorded_works(name).is_err(), "{name}");
    }
}
