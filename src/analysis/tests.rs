use proptest::prelude::*;

use super::data::Stored;
use super::link::{Link, pack, unpack};
use super::*;
use crate::series::Kind;
use crate::support::testing::property_config;

/// Every key of format version 1, off its default. This text must open in every release.
const EVERY_SETTING: &str = "v=1&sample=simulated&m=200&r=5&seed=18446744073709551615&statistic=robust&plane=slice&beyond=1\
    &start=known:0.8,1.3&standardise=1&order=2,1&x=beta&y=alpha2&held=0.1,0.2,0.1,0.5&grid=64&workers=3&raw=1&sheet=Q+1\
    &column=%3Cb%3E%26%C3%A9&kind=returns-percent&ticker=ACME&dates=day-first&decimal=comma&reverse=1&from=2014-01-02\
    &to=2014-12-31&theta=0.5,0.5&true-order=1,0&n=500&noise=student-t:3&draw=7&view=0.1,0.2,0.3,0.4&cell=0.15,0.35\
    &rivals=ellipsoid,lr-bootstrap&test=0.1,0.2,0.1,0.5&tab=lab&present=1&lab-theta=0.1,0.2&lab-order=1,0&lab-n=20\
    &lab-noise=residuals&lab-plane=slice&lab-start=known&lab-scale=1&lab-methods=scope";

/// The keys that format version 1 has gained since, off their defaults.
const LATER_SETTINGS: &str = "repeats=last&rows=newest-first&model=gjr&tail=0.01&side=gain\
    &fits=omega+2e-6+alpha+0.1+beta+0.8%0Aomega+0.5+alpha+0.2+alpha2+0.1&unit=percent&lesson=2";

fn stored() -> Stored {
    let values = (0..30).map(|i| 100.0 + f64::from(i * i % 7) / 3.0).collect();
    Stored { name: "a.csv".into(), column: "=Close".into(), kind: Kind::Prices, values, dates_ms: Vec::new() }
}

#[test]
fn every_setting_survives_a_link() {
    let link = Link::parse(EVERY_SETTING).unwrap();
    assert_eq!(link.fragment().unwrap(), EVERY_SETTING);
    let later = Link::parse(LATER_SETTINGS).unwrap();
    assert!(later.fragment().unwrap().ends_with(LATER_SETTINGS));
    assert_eq!(link.settings.stored_pairs().len() + link::pairs(LATER_SETTINGS).len(), link.settings.pairs().len());
}

#[test]
fn the_defaults_of_version_1_stay_as_they_are() {
    let defaults = Settings::default().pairs().into_iter().filter(|(_, text)| !["", "0"].contains(&text.as_str()));
    assert_eq!(
        crate::support::text::joined(defaults.map(|(key, text)| format!("{key}={text}")), "&"),
        "sample=sp500-2014&m=100&r=10&seed=1&statistic=paper&plane=fitted&start=data&order=1,1&theta=0.23,0.44,0.33\
         &true-order=1,1&n=100&noise=gaussian&draw=1&tab=map&lab-theta=0.23,0.44,0.33&lab-order=1,1&lab-n=100\
         &lab-noise=gaussian&lab-plane=unit-variance&lab-start=data&lab-methods=scope,ellipsoid&model=garch&tail=0.05&side=loss"
    );
}

#[test]
fn a_bad_link_names_its_fault() {
    for (fragment, cause) in [
        ("m=10001", "10,000"),
        ("m=10&r=10", "less than m"),
        ("grid=2000", "1024"),
        ("order=6,1", "1 to 5"),
        ("sample=simulated&n=100001", "100,000"),
        ("statistic=best", "paper, whitened, robust"),
        ("v=2&new=1", "version"),
        ("view=1,0,0,1", "four numbers"),
        (&"x".repeat(90_000), "80,000"),
    ] {
        let error = Link::parse(fragment).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn packed_data_come_back_whole_or_not_at_all() {
    let packed = pack(&stored());
    assert_eq!(unpack(packed.as_bytes()).unwrap(), stored());
    assert!((0..packed.len()).all(|end| unpack(&packed.as_bytes()[..end]).is_err()));
    let bomb = pack(&Stored { name: " ".repeat(9_000_000), ..stored() });
    assert!(unpack(bomb.as_bytes()).unwrap_err().to_string().contains("limit"));
}

proptest! {
    #![proptest_config(property_config())]

    #[test]
    fn any_link_that_opens_can_be_written_and_opened_again(
        edits in prop::collection::vec((any::<prop::sample::Index>(), "|-?[0-9]{1,3}|[0-9.,e-]{1,12}|nan|inf|\\PC{1,4}"), 1..3),
    ) {
        let mut pairs = link::pairs(EVERY_SETTING);
        for (index, text) in edits {
            index.get_mut(&mut pairs).1 = text;
        }
        if let Ok(link) = Link::parse(&form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()) {
            prop_assert_eq!(Link::parse(&link.fragment().unwrap()).unwrap().fragment(), link.fragment());
        }
    }
}

#[test]
fn the_samples_are_read_alike_with_and_without_the_reader() {
    for sample in &samples::SAMPLES {
        let file = std::fs::read(format!("www/samples/{}.csv", sample.id)).unwrap();
        let mut choices = crate::series::Choices::default();
        let series = crate::series::read_any(&file, &Default::default(), &mut choices).unwrap();
        let (light, light_choices) = samples::read_sample(&file).unwrap();
        assert_eq!((light_choices, light.describe()), (choices, series.describe()));
        assert!(light == series, "{}", sample.id);
    }
}

fn fits(text: &str) -> Vec<Vec<f64>> {
    printed_fits::read_fits(text).unwrap().iter().map(|fit| fit.theta().to_vec()).collect()
}

#[test]
fn fits_are_read_as_typed_and_as_packages_print_them() {
    let plain = vec![0.02, 0.09, 0.88];
    for text in [
        "omega 0.02 alpha 0.09 beta 0.88",
        "β = 0.88, α = 0.09, ω = 2e-2",
        "0.02, 0.09, 0.88",
        "{'mu': 0.05, 'omega': 0.02, 'alpha[1]': 0.09, 'beta[1]': 0.88}",
        "  a0   a1   b1 \n0.02 0.09 0.88",
        // arch
        "Constant Mean - GARCH Model Results\nVol Model:  GARCH   Log-Likelihood:  -6936.72\n\
         mu  0.0564  1.149e-02  4.906  9.302e-07 [3.384e-02,7.887e-02]\n  coef  std err  t  P>|t|\n\
         omega  0.0200  4.683e-03  3.738  1.854e-04 [8.328e-03,2.669e-02]\n\
         alpha[1]  0.0900  1.301e-02  7.852  4.105e-15 [7.665e-02,  0.128]\nbeta[1]  0.8800  1.380e-02  64.125",
        // rugarch
        "GARCH Model : sGARCH(1,1)\nOptimal Parameters\nmu 0.05 0.01 5 0\nomega 0.02 0.003 3.7 0\nalpha1 0.09 0.01 5 0\n\
         beta1 0.88 0.03 24 0\n\nRobust Standard Errors:\nmu 0.05 0.01 5 0\nomega 0.02 0.006 1.7 0\nalpha1 0.09 0.05 3 0\n\
         beta1 0.88 0.07 11 0\n\nARCH Lag[3] 1.6 0.5 2 0.2\nJoint Statistic:  0.63\nIndividual Statistics:   \nmu 0.17\n\
         omega 0.34\nalpha1 0.25\nbeta1 0.31\n\nAsymptotic Critical Values",
        // fGarch
        "Coefficient(s):\n  mu  omega  alpha1  beta1 \n-0.0061 0.02 0.09 0.88\n\nError Analysis:\n\
         omega 0.020001 0.002 3.7 0.0001 ***\nalpha1 0.090002 0.02 5.7 6e-09 ***\nbeta1 0.880001 0.03 24 < 2e-16 ***",
        // MATLAB, after a model for the mean
        "ARIMA(0,0,0) Model:\nConstant 0.05 0.01 5 0\nGARCH(1,1) Conditional Variance Model:\n\
         Constant 0.02 0.001 8 0\nGARCH{1} 0.88 0.01 50 0\nARCH{1} 0.09 0.01 11 0",
        "Constant: 0.02\nGARCH: {0.88} at lag [1]\nARCH: {0.09} at lag [1]\nOffset: 0",
    ] {
        for mark in ["", "## ", "#> ", " % "] {
            let marked: String = text.lines().flat_map(|line| [mark, line, "\n"]).collect();
            assert_eq!(fits(&marked), std::slice::from_ref(&plain), "{marked}");
        }
    }
    let two = "omega 0.02 alpha 0.09 beta 0.88; omega 1e-6 alpha[1] 0 gamma[1] 0.2 beta[1] 0.85";
    assert_eq!(fits(two), [plain, vec![1e-6, 0.0, 0.2, 0.85]]);
    assert_eq!(fits("omega 1 alpha1 0.1 beta2 0.5"), [[1.0, 0.1, 0.0, 0.5]]);
}

/// What `arch` 9.0 printed for the S&P 500 in 2014, in per cent.
#[test]
fn whole_summaries_by_arch_are_read() {
    let read = fits(include_str!("../../tests/fixtures/arch-summary.txt"));
    assert_eq!(read, [vec![0.0675, 0.2036, 0.6712], vec![0.034, 0.0, 0.3872, 0.7472]]);
}

#[test]
fn a_fit_that_cannot_be_tested_says_why() {
    for (text, cause) in [
        ("omega 0.000000 alpha1 0.1 beta1 0.8", "more digits"),
        ("alpha 0.1 beta 0.8", "no omega"),
        ("omega 1 beta 0.8", "no alpha"),
        ("omega 1 alpha -0.1", "negative"),
        ("omega 1 alpha9 0.1", "lags"),
        ("Vol Model: EGARCH\nomega 0.1 alpha[1] 0.2 beta[1] 0.9", "EGARCH"),
        ("hello", "No fit was found"),
    ] {
        let message = printed_fits::read_fits(text).unwrap_err().message;
        assert!(message.contains(cause), "{message}");
    }
}

proptest::proptest! {
    #![proptest_config(crate::support::testing::property_config())]

    #[test]
    fn fits_that_are_read_survive_being_written(text in "((omega|alpha|beta|gamma|ARCH|é)[0-9{\\[]{0,3}[ =\n]-?[0-9.e]{1,4}[ \n]){0,7}") {
        if let Ok(read) = printed_fits::read_fits(&text) {
            assert_eq!(printed_fits::read_fits(&printed_fits::write_fits(&read)).unwrap(), read);
        }
    }
}
