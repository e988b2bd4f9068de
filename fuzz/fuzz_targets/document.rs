//! Any bytes as a document: decoding, telling the syntax, and every reader.
#![no_main]

use finowl_load::{Options, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = Options { skip_missing_imports: true, ..Options::default() };
    if let Ok(loaded) = finowl_load::load(Source::Bytes(bytes), &options) {
        finowl_fuzz::check(&loaded.ontology);
    }
});
