#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| microzinc_fuzz::model("fuzz.uzn", text));
