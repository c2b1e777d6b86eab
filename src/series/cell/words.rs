//! Text as words that can be looked up.

/// Lower case, without accents.
pub fn folded(text: &str) -> String {
    const ACCENTED: [(&str, char); 13] = [
        ("àáâãäåą", 'a'),
        ("çćč", 'c'),
        ("èéêëęě", 'e'),
        ("ğ", 'g'),
        ("ìíîïı", 'i'),
        ("ł", 'l'),
        ("ñń", 'n'),
        ("òóôõöøő", 'o'),
        ("ř", 'r'),
        ("śšş", 's'),
        ("ùúûüůű", 'u'),
        ("ý", 'y'),
        ("źżž", 'z'),
    ];
    let plain = |c: char| {
        if c.is_ascii() { c } else { ACCENTED.iter().find(|(forms, _)| forms.contains(c)).map_or(c, |&(_, base)| base) }
    };
    text.chars().flat_map(char::to_lowercase).map(plain).collect()
}

pub fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_lower = false;
    for c in text.chars().take(200) {
        spaced.extend((after_lower && c.is_uppercase()).then_some(' '));
        spaced.push(c);
        after_lower = c.is_lowercase();
    }
    folded(&spaced).split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(String::from).collect()
}
