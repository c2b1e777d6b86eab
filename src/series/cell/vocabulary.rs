//! What headers and labels mean, in the common languages.

use super::words::{folded, words};

/// What a header says that its column holds. The roles from `Side` on can be analysed, later ones by preference.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Date,
    Time,
    Year,
    Month,
    Day,
    Ticker,
    /// A volume, an identifier or the like.
    NoPrice,
    /// An open, high, low, bid or earlier close.
    Side,
    Return,
    Unknown,
    /// A value, rate or level, which may be of anything.
    Value,
    Price,
    Last,
    Close,
    AdjustedClose,
}

/// The first match wins. A word matches whole; one that ends in `*` matches as a beginning, and a Chinese,
/// Japanese or Korean one matches anywhere.
const WORDS: [(Role, &str); 14] = [
    (
        Role::NoPrice,
        "vol volum* wolumen umsatz stuck* turnover qty quantity size shares trades tradecount count cap marketcap openint oi \
         dividend* divcash split* factor tickvol spread amount obrot* hacim omsatt* objem объем объём 成交 出来高 売買 \
         거래 市值 换手 unnamed flag* status weekday",
    ),
    (
        Role::Date,
        "date dates datum data fecha dato datetime timestamp unix epoch dt tarih tanggal ngay period* caldt \
         dlycaldt datadate tradedate snapped дата paivamaara pvm 日期 日付 年月日 日時 날짜 일자",
    ),
    (Role::Time, "time hour zeit stunde uhrzeit heure hora ora czas время 时间 時間 時刻 시간"),
    (
        Role::Ticker,
        "ticker symbol sym tic permno permco gvkey isin cusip ric code id secid wkn тикер 代码 代碼 コード 종목",
    ),
    (
        Role::Side,
        "open* high low prev* prior pre bid ask bidlo askhi max min eroff* erster hoch* tief* vortag* ouverture ouv haut \
         bas veille apertura abertura maxim* minim* massimo anterior otwarcie najw* najn* hoog laag acilis yuksek dusuk \
         vwap average avg ma sma ema откр* макс* мин* 开盘 開盤 最高 最低 前收 昨收 始値 高値 安値 前日 시가 고가 저가 전일",
    ),
    (
        Role::Return,
        "return* ret retx dlyret logret* rendite* rendement* rendiment* retorno* rentabilidad* change chg pct \
         var variation variacion variacao zmiana доходность изм* 涨跌 漲跌 收益 騰落 수익률 등락",
    ),
    (Role::AdjustedClose, "adj* bereinigt* ajust* aggiustat* rettificat* skorygowan* 调整 調整 复权 復權 수정"),
    (
        Role::Close,
        "close closing closeprice schluss* cloture fermeture cierre chiusura fechamento fecho zamkniecie slot* slut* \
         stangning* kapanis zaver* zaro* закрыти* 收盘 收盤 終値 종가",
    ),
    (
        Role::Last,
        "last ltp settle* zuletzt letzter dernier ultimo ultima ostatni* laatste senast* simdi terakhir посл* 最新 現在値 현재가",
    ),
    (
        Role::Price,
        "price prices prc dlyprc prccd px kurs preis cours prix precio prezzo preco cena koers fiyat nav mid цена курс \
         价 價 価 净值 淨值 가격 주가",
    ),
    (Role::Value, "value wert valeur valor valore level rate"),
    (Role::Year, "year yr yyyy yy jahr annee ano anno jaar rok yil год"),
    (Role::Month, "month mon mo mth mm monat mois mes mese maand miesiac месяц"),
    (Role::Day, "day dd tag jour dia giorno dag dzien gun день"),
];

pub fn role(header: &str) -> Role {
    // Inside a longer word these mean other things.
    match header {
        "年" | "년" => return Role::Year,
        "月" | "월" => return Role::Month,
        "日" | "일" => return Role::Day,
        _ => {}
    }
    // A remark in brackets, as in "Close (split-adjusted)", speaks only if the rest is silent.
    if let Some((main, _)) = header.split_once(['(', '[']).filter(|(main, _)| !main.is_empty())
        && let known @ (Role::Value | Role::Price | Role::Last | Role::Close) = role(main)
        && !header.contains('%')
    {
        return if words(header).iter().any(|word| word.starts_with("adj")) { Role::AdjustedClose } else { known };
    }
    let mut words = words(header);
    // A heading can drag its tooltip along.
    if words.len() > 5
        && let known @ (Role::Close | Role::AdjustedClose) = role(&words[..2].join(" "))
        && !words[..4].iter().any(|word| role(word) == Role::Return)
    {
        return known;
    }
    // In a longer heading these are part of a fund's or an index's name.
    if words.len() > 2 && !words.iter().any(|word| ["market", "mkt", "mrkt", "of"].contains(&word.as_str())) {
        words.retain(|word| word != "cap" && word != "shares");
    }
    let matches = |known: &str| {
        words.iter().any(|word| match known.strip_suffix('*') {
            Some(beginning) => word.starts_with(beginning),
            None => word == known || (known >= "\u{3000}" && word.contains(known)),
        })
    };
    let mut roles = WORDS.iter().filter(|(_, list)| list.split(' ').any(matches)).map(|&(role, _)| role);
    match (roles.next(), roles.next()) {
        // "Split-adjusted close", and "Data Value" or "Time-weighted price".
        (Some(Role::NoPrice), Some(Role::AdjustedClose)) if roles.next().is_some() => Role::AdjustedClose,
        (Some(Role::Date | Role::Time), Some(known @ (Role::Price | Role::Value))) if !matches("date") => known,
        (None | Some(Role::Value | Role::Price | Role::Last | Role::Close), _) if header.contains('%') => Role::Return,
        (first, _) => first.unwrap_or(Role::Unknown),
    }
}

/// What an initial means in a header that spells a bar as o, h, l, c.
pub fn role_of_initial(initial: &str) -> Option<Role> {
    match initial.to_ascii_lowercase().as_str() {
        "o" | "h" | "l" => Some(Role::Side),
        "c" => Some(Role::Close),
        "v" => Some(Role::NoPrice),
        "t" => Some(Role::Time),
        _ => None,
    }
}

/// Whether a cell notes a dividend, a split or a holiday in place of a price.
pub fn is_event(cell: &str) -> bool {
    let cell = folded(cell);
    ["dividend", "split", "capital gain", "distribution", "holiday", "closed", "分割"]
        .iter()
        .any(|event| cell.contains(event))
}

/// Whether a cell labels a statistic under a column.
pub fn is_summary(cell: &str) -> bool {
    const LABELS: &str =
        "total sum summe mean average avg mittelwert moyenne median min max minimum maximum std stdev count";
    words(cell).first().is_some_and(|word| LABELS.split(' ').any(|label| label == word))
}
