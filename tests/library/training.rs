//! Training, storing and loading models.

use parsrec::{Error, Field, Labels, Model, Recommender, Trainer};

use crate::fixtures::HOUSE_STYLE_LABELS;

#[test]
fn a_saved_model_parses_as_the_trained_one_does() {
    let labels = Labels::read([HOUSE_STYLE_LABELS]).unwrap();
    let trained = Trainer::new("house").epochs(3).train(&labels).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("house.model");
    trained.save(&path).unwrap();
    let parse_with = |model| {
        let recommender = Recommender::builder().model(model).build().unwrap();
        recommender.parse("Tide mills of the estuary :: Vance, J. :: 1987")
    };

    let reference = parse_with(Model::load(&path).unwrap());

    assert_eq!(reference.title(), Some("Tide mills of the estuary"));
    assert_eq!(reference, parse_with(trained));
}

#[test]
fn labels_refuse_spans_that_overlap_or_leave_the_text() {
    let mut labels = Labels::new();
    for date in [8..14, 14..40] {
        let spans = [(Field::Title, 0..10), (Field::Date, date)];
        let pushed = labels.push("paper", "Deep moats :: 1999", spans);
        assert!(matches!(pushed, Err(Error::BadData(_))));
    }
    assert!(labels.is_empty());
}

#[test]
fn a_new_parser_cannot_take_the_name_of_an_embedded_one() {
    let checked = Trainer::new("crf").check();
    assert!(matches!(checked, Err(Error::ReservedName(_))));
}
