//! Any bytes give an error or a model, never a panic. A model is also checked for a moment, and
//! no evidence found in that time may fail its check.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut steps = 0..4;
    if let Err(error) = kstep::check(bytes, &kstep::Options::default(), || steps.next().is_some()) {
        assert_ne!(error.code, kstep::ErrorCode::Internal, "{error}");
    }
});
