//! Bytes to text.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252,
};

use crate::series::cell::dates::WrittenDate;
use crate::series::cell::numbers::is_number;
use crate::series::cell::vocabulary::{Role, role};
use crate::series::problem::{Result, refusal};

const SNIFFED_BYTES: usize = 8192;

const NOT_TEXT: [(&[u8], &str); 7] = [
    (b"%PDF", "a PDF document"),
    (b"\x1f\x8b", "a gzip archive"),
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
    let head = &bytes[..bytes.len().min(SNIFFED_BYTES)];
    let text = if let Some(text) = utf_32(bytes) {
        Cow::Owned(text)
    } else if let Some(encoding) = Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| utf_16(head)) {
        encoding.decode(bytes).0
    } else {
        std::str::from_utf8(bytes).map_or_else(|_| code_page(head).decode(bytes).0, Cow::Borrowed)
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

/// A price file has too few letters for statistics alone, so the code page that makes most sense of it wins.
fn code_page(head: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(head, false);
    let sense = |encoding: &&'static Encoding| {
        let text = encoding.decode_without_bom_handling(head).0;
        let cells = text.split([',', ';', '\t', '\n', '\r', '"']).filter(|cell| !cell.is_ascii());
        cells
            .filter(|cell| role(cell) != Role::Unknown || is_number(cell) || WrittenDate::parse(cell).is_some())
            .count()
    };
    let guess = detector.guess(None, Utf8Detection::Deny);
    // The last of equals is the maximum.
    [BIG5, EUC_KR, SHIFT_JIS, GBK, WINDOWS_1251, WINDOWS_1250, WINDOWS_1252, guess]
        .into_iter()
        .max_by_key(sense)
        .unwrap_or(guess)
}
