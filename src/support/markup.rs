//! Any text, made safe to stand in a document of another language.

/// The accented letters that pdfLaTeX's default font can make.
const ACCENTED_IN_LATEX: &str =
    "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĆćČčĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŮůŰűŹźŻżŽž";

/// For HTML and SVG, within an element or a quoted attribute.
pub fn escaped(text: &str) -> String {
    replaced(text, |character| match character {
        '&' => Some("&amp;"),
        '<' => Some("&lt;"),
        '>' => Some("&gt;"),
        '"' => Some("&quot;"),
        '\u{a0}' => Some("&#160;"),
        // XML allows neither, even escaped.
        '\u{fffe}' | '\u{ffff}' => Some(" "),
        _ => None,
    })
}

/// For plain pdfLaTeX, with no package. The product's own symbols become mathematics.
pub fn latex(text: &str) -> String {
    let with_symbols = replaced(text, |character| match character {
        '\\' => Some(r"\textbackslash{}"),
        '{' => Some(r"\{"),
        '}' => Some(r"\}"),
        '$' => Some(r"\$"),
        '&' => Some(r"\&"),
        '#' => Some(r"\#"),
        '%' => Some(r"\%"),
        '_' => Some(r"\_"),
        '^' => Some(r"\textasciicircum{}"),
        '~' => Some(r"\textasciitilde{}"),
        '<' => Some(r"\textless{}"),
        '>' => Some(r"\textgreater{}"),
        '|' => Some(r"\textbar{}"),
        '\u{a0}' => Some("~"),
        '–' => Some("--"),
        '…' => Some(r"\dots{}"),
        '−' => Some("$-$"),
        '±' => Some(r"$\pm$"),
        'α' => Some(r"$\alpha$"),
        'ᾱ' => Some(r"$\bar\alpha$"),
        'β' => Some(r"$\beta$"),
        'γ' => Some(r"$\gamma$"),
        'θ' => Some(r"$\theta$"),
        'φ' => Some(r"$\phi$"),
        'ω' => Some(r"$\omega$"),
        _ => None,
    });
    let with_lags =
        ('₁'..='₅').zip(1..).fold(with_symbols, |text, (lag, digit)| text.replace(lag, &format!("$_{digit}$")));
    // Any other letter would stop the compiler, so each run of them becomes one question mark.
    let characters: Vec<char> = with_lags.chars().collect();
    let is_known = |character: &char| character.is_ascii() || ACCENTED_IN_LATEX.contains(*character);
    let runs = characters.chunk_by(|one, next| is_known(one) == is_known(next));
    runs.flat_map(|run| if is_known(&run[0]) { run } else { &['?'] }).collect()
}

/// For Markdown, in a line or a table's cell.
pub fn markdown(text: &str) -> String {
    let escape =
        |character: char| "\\`*_[]<>|&~$!#:@".contains(character).then_some('\\').into_iter().chain([character]);
    text.chars().flat_map(escape).collect()
}

fn replaced(text: &str, replacement: fn(char) -> Option<&'static str>) -> String {
    let mut result = String::new();
    for character in text.chars() {
        match replacement(character) {
            Some(replacement) => result.push_str(replacement),
            None => result.push(character),
        }
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn latex_gets_no_letter_that_it_cannot_set() {
        assert_eq!(latex("沪深300 Индекс_é α₂ ą.csv"), r"?300 ?\_é $\alpha$$_2$ ?.csv");
    }
}
