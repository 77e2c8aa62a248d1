//! Any bytes as a model. They get a right checksum, or nothing past that check would be reached.
#![no_main]

use parsrec_learn::archive::Archive;
use parsrec_meta_models::MetaModel;
use parsrec_parsers::lexicon::Lexicon;
use parsrec_parsers::shipped;
use parsrec_parsers::trained::Trained;
use parsrec_reference::Input;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = MetaModel::from_json(bytes);
    let Ok(archive) = Archive::open([bytes, &crc32fast::hash(bytes).to_le_bytes()].concat()) else {
        return;
    };
    let lexicon = Lexicon::open(&archive).unwrap_or_else(|_| shipped::lexicon());
    if let Ok(trained) = Trained::open(&archive, &lexicon) {
        let input = Input::new("Orr, K. (1999). Deep moats. Dig, 4(2), 31–49.").unwrap();
        assert_eq!(trained.parser().parse_batch(&[&input]).len(), 1);
    }
});
