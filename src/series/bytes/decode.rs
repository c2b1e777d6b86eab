//! Bytes to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::code_pages::{legacy_text, mended_utf_8};
use crate::series::problem::{Result, refusal};

const SNIFFED_BYTES: usize = 8192;

const NOT_TEXT: [(&[u8], &str); 9] = [
    (b"%PDF", "a PDF document"),
    (b"BZh9", "a bzip2 archive"),
    (b"\xfd7zXZ", "an xz archive"),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive"),
    (b"7z\xbc\xaf", "a 7z archive"),
    (b"Rar!", "a RAR archive"),
    (b"\x89PNG", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
    (b"PAR1", "a Parquet file"),
];

pub fn text(bytes: &[u8]) -> Result<Cow<'_, str>> {
    if let Some((_, what)) = NOT_TEXT.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(refusal!(None, "This is {what}, not price data. Use a CSV, text or spreadsheet file."));
    }
    if bytes.get(257..262) == Some(b"ustar") && bytes[..257].contains(&0) {
        return Err(refusal!(None, "This is a tar archive, which is not read. Unpack it and use the file inside."));
    }
    let head = &bytes[..bytes.len().min(SNIFFED_BYTES)];
    let text = if let Some(text) = utf_32(bytes) {
        Cow::Owned(text)
    } else if let Some(encoding) = Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| utf_16(head)) {
        if encoding == UTF_8 { mended_utf_8(bytes) } else { encoding.decode(bytes).0 }
    } else {
        std::str::from_utf8(bytes).map_or_else(|_| legacy_text(bytes), Cow::Borrowed)
    };
    let controls =
        text.trim_end_matches('\0').chars().take(SNIFFED_BYTES).filter(|c| c.is_ascii_control() && !c.is_whitespace());
    if controls.count() > 4 {
        return Err(refusal!(None, "This is a binary file, not price data. Use a CSV, text or spreadsheet file."));
    }
    Ok(text)
}

fn utf_32(bytes: &[u8]) -> Option<String> {
    let unit = match bytes {
        [0xff, 0xfe, 0, 0, ..] => u32::from_le_bytes,
        [0, 0, 0xfe, 0xff, ..] => u32::from_be_bytes,
        _ => return None,
    };
    bytes.as_chunks().0.iter().map(|&quad| char::from_u32(unit(quad))).collect()
}

/// Without a byte-order mark, UTF-16 shows in the zero half of every digit.
fn utf_16(head: &[u8]) -> Option<&'static Encoding> {
    let mostly_zero =
        |half: usize| head.iter().skip(half).step_by(2).filter(|&&byte| byte == 0).count() > head.len() / 4;
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    }
}
