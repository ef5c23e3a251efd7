//! Turns files as people save them into text.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes a source file, with `\n` for every line break.
///
/// A byte-order mark decides the encoding. Without one, a zero among the first two bytes means
/// UTF-16, and what is not valid UTF-8 is read as Latin-1.
pub fn decode(bytes: Vec<u8>) -> String {
    let marked = Encoding::for_bom(&bytes).or(match bytes[..] {
        [1..=127, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=127, ..] => Some((UTF_16BE, 0)),
        _ => None,
    });
    let text = match marked {
        Some((encoding, mark)) => encoding
            .decode_without_bom_handling(&bytes[mark..])
            .0
            .into(),
        None => String::from_utf8(bytes).unwrap_or_else(|error| {
            let chunks = error.as_bytes().utf8_chunks();
            let latin = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
            chunks
                .flat_map(|chunk| [chunk.valid().into(), latin(chunk.invalid())])
                .collect()
        }),
    };
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text
    }
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn a_stray_latin_byte_spoils_nothing_else() {
        assert_eq!(decode(b"\xC3\xA9 \xE9".to_vec()), "é é");
    }

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let text = "% é\nn = 1;\n";
        let little = || text.encode_utf16().flat_map(u16::to_le_bytes);
        let files = [
            [b"\xEF\xBB\xBF", text.as_bytes()].concat(),
            b"% \xE9\r\nn = 1;\r".to_vec(),
            little().collect(),
            [0xFF, 0xFE].into_iter().chain(little()).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ];
        for file in files {
            assert_eq!(decode(file), text);
        }
    }
}
