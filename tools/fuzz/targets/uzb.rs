//! The checksum and the length are repaired, so that changes reach the verifier and the VM.

#![no_main]

const HEADER: usize = 24;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut bytes = bytes.to_vec();
    if let Some((header, body)) = bytes.split_at_mut_checked(HEADER) {
        header[12..16].copy_from_slice(&crc32fast::hash(body).to_le_bytes());
        header[16..].copy_from_slice(&(body.len() as u64).to_le_bytes());
    }
    if let Ok(program) = microzinc::Program::from_bytes(&bytes) {
        program.disassemble();
        let _ = microzinc_fuzz::run(&program, Vec::new());
    }
});
