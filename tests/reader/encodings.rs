//! Text in other encodings than clean UTF-8.

use scope_garch::series::{ReadOptions, read};

use crate::examples::*;

#[test]
fn legacy_encodings_are_recognised() {
    use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
    for (encoding, close, currency) in [
        (SHIFT_JIS, "終値", "円"),
        (GBK, "收盘价", ""),
        (BIG5, "收盤價", ""),
        (EUC_KR, "종가", ""),
        (WINDOWS_1251, "Закрытие", ""),
        (WINDOWS_1250, "Zamknięcie", " zł"),
        (WINDOWS_1252, "Clôture", " €"),
    ] {
        let text =
            written(&format!("D;X;{close}\n"), |i, date, price| format!("{};{i}.5;{price}{currency}", date.join("/")));
        let series = read(&encoding.encode(&text).0, &ReadOptions::default()).unwrap();
        assert_eq!((series.column(), series.values()), (close, &closes()[..]));
    }
}

#[test]
fn a_short_header_is_enough_to_tell_the_code_page() {
    use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
    for (encoding, name) in [
        (GBK, "指数"),
        (GBK, "净值"),
        (GBK, "招商"),
        (GBK, "沪深300"),
        (GBK, "黄金"),
        (BIG5, "股價"),
        (SHIFT_JIS, "株価"),
        (EUC_KR, "지수"),
        (WINDOWS_1251, "Сбербанк"),
        (WINDOWS_1252, "Société Générale"),
    ] {
        let text = iso(|_, close| close).replace("Close", name);
        assert_eq!(read(&encoding.encode(&text).0, &ReadOptions::default()).unwrap().column(), name);
    }
}

#[test]
fn one_stray_byte_does_not_change_the_encoding() {
    for (close, start) in [("Clôture", ""), ("Закрытие", ""), ("收盘", "\u{feff}"), ("Close", "")] {
        for place in [0, 60, 119] {
            let text = written(&format!("{start}Date;Note;X;{close}\n"), |index, date, price| {
                format!("{};{};{index}.5;{price}", date.join("-"), if index == place { "r@vis" } else { "" })
            });
            let bytes: Vec<u8> = text.bytes().map(|byte| if byte == b'@' { 0xe9 } else { byte }).collect();
            let series = read(&bytes, &ReadOptions::default()).unwrap();
            assert_eq!((series.column(), series.values()), (close, &closes()[..]));
        }
    }
}
