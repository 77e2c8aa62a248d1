//! `parsrec generate`.

use crate::support::run::Folder;

#[test]
fn generated_references_are_seeded_and_can_be_trained_on() {
    let library = "@article{a, author = {Orr, Karin}, title = {Deep moats}, journal = {Dig}, \
        year = 1999, volume = 4}";
    let folder = Folder::with(&[("library.bib", library)]);
    let generate = |options: &str| folder.output(&format!("generate library.bib -n 50 {options}"));

    let french = generate("--language fr --threads 1");
    assert_eq!(french.lines().count(), 50);
    assert_eq!(french, generate("--language fr --threads 3"));
    assert_ne!(french, generate("--language fr --seed 2"));

    generate("-o generated.jsonl");
    folder.run("train generated.jsonl --epochs 1 -o mine.model");
}
