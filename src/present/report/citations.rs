//! Whom to cite, and for what.

use crate::garch::Model;

/// The page says the same under "How do I hand it in?".
pub const CREDIT: &str = "The score permutation test, and the statistic called \"paper\" here, are from Csáji (2016). The \
    other statistics, the fitting of ω in each cell, the test's use for GJR and EGARCH, the checks and the risk figures are \
    additions of the ScoPe software. They are not in that paper.";

pub const BIBTEX: &str = include_str!("citations.bib");

const PAPER: &str = "Csáji, B. Cs. (2016). Score permutation based finite sample inference for generalized autoregressive \
    conditional heteroskedasticity (GARCH) models. Proceedings of the 19th International Conference on Artificial \
    Intelligence and Statistics (AISTATS), PMLR 51, 296–304. arXiv:1807.08390.";
const SOFTWARE: &str = concat!(
    "The ScoPe contributors (2026). ScoPe: finite-sample confidence regions for GARCH models. Software, version ",
    env!("CARGO_PKG_VERSION"),
    "."
);
const T_ESTIMATE: &str = "Fan, J., Qi, L. and Xiu, D. (2014). Quasi-maximum likelihood estimation of GARCH models with \
    heavy-tailed likelihoods. Journal of Business & Economic Statistics 32(2), 178–191.";

/// How a model's source is cited in a sentence, and in the list.
pub fn of_model(model: Model) -> [&'static str; 2] {
    match model {
        Model::Garch(_) => [
            "Bollerslev, 1986",
            "Bollerslev, T. (1986). Generalized autoregressive conditional heteroskedasticity. Journal of Econometrics \
             31(3), 307–327.",
        ],
        Model::Gjr => [
            "Glosten, Jagannathan and Runkle, 1993",
            "Glosten, L. R., Jagannathan, R. and Runkle, D. E. (1993). On the relation between the expected value and the \
             volatility of the nominal excess return on stocks. Journal of Finance 48(5), 1779–1801.",
        ],
        Model::Egarch => [
            "Nelson, 1991",
            "Nelson, D. B. (1991). Conditional heteroskedasticity in asset returns: a new approach. Econometrica 59(2), \
             347–370.",
        ],
    }
}

/// In alphabetical order. There is no variance model in the drift plane.
pub fn references(model: Option<Model>) -> Vec<&'static str> {
    let mut all = vec![PAPER, SOFTWARE];
    all.extend(model.into_iter().flat_map(|model| [of_model(model)[1], T_ESTIMATE]));
    all.sort_unstable();
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_page_and_the_citation_file_agree_with_the_report() {
        let read = |path| std::fs::read_to_string(path).unwrap();
        assert!(read("index.html").contains(CREDIT));
        for text in [BIBTEX.into(), read("CITATION.cff")] {
            assert!(text.contains(env!("CARGO_PKG_VERSION")) && text.contains("1807.08390"));
        }
    }
}
