#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| microzinc_fuzz::data(microzinc::Data::Json(text.into())));
