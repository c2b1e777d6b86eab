use super::*;
use crate::support::testing::{assert_all_near, get};

fn fits(text: &str) -> Vec<Vec<f64>> {
    read_fits(text).unwrap().iter().map(|fit| fit.theta.theta().to_vec()).collect()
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
        ("Vol Model: EGARCH\nomega 0.1 alpha[1] 0.2 alpha[2] 0.1 beta[1] 0.9", "alpha[2]"),
        ("GARCH or EGARCH?\nomega 0.1 alpha 0.1 beta 0.8", "could be of another model"),
        ("omega 0.01 alpha1 -0.1 beta1 0.9 gamma1 0.1", "write EGARCH above it"),
        ("EGARCH\nomega alpha1 beta1 gamma1 shape\n0.01 -0.1 0.9 0.1 5", "its noise's law"),
        (
            "omega 0.02 alpha 0.02 gamma 0.15 beta 0.88\nGJR estimates (for EGARCH see below)",
            "could be of another model",
        ),
        ("hello", "No fit was found"),
    ] {
        let message = read_fits(text).unwrap_err().message;
        assert!(message.contains(cause), "{message}");
    }
}

proptest::proptest! {
    #![proptest_config(crate::support::testing::property_config())]

    #[test]
    fn fits_that_are_read_survive_being_written(text in "((omega|alpha|beta|gamma|ARCH|é)[0-9{\\[]{0,3}[ =\n]-?[0-9.e]{1,4}[ \n]){0,7}") {
        if let Ok(read) = read_fits(&text) {
            assert_eq!(read_fits(&write_fits(&read)).unwrap(), read);
        }
    }
}

/// Some expected values were rounded to six digits.
fn assert_close(found: &[f64], wanted: &[f64], source: &str) {
    let is_close = |(found, wanted): (&f64, &f64)| (found - wanted).abs() <= 1e-6 * wanted.abs() + 1e-15;
    assert!(found.len() == wanted.len() && found.iter().zip(wanted).all(is_close), "{found:?} from {source}");
}

/// Each table of a folder, also as R Markdown marks it, with Windows line ends, and with its empty lines lost or doubled.
fn check_folder(folder: &str) -> usize {
    let file = |name: &str| std::fs::read_to_string(format!("tests/fixtures/{folder}/{name}")).unwrap();
    let expected: serde_json::Value = serde_json::from_str(&file("expected.json")).unwrap();
    let cases = expected["files"].as_array().unwrap();
    for case in cases {
        let (name, text) = (case["file"].as_str().unwrap(), file(case["file"].as_str().unwrap()));
        let marked: String = text.lines().flat_map(|line| ["## ", line, "\n"]).collect();
        for text in [marked, text.replace('\n', "\r\n"), text.replace("\n\n", "\n"), text.replace('\n', "\n\n"), text] {
            match (read_fits(&text), case["theta"].is_array()) {
                (Ok(read), true) => {
                    let [fit] = &read[..] else { panic!("{name}: {read:?}") };
                    assert_close(fit.theta.theta(), &get::<Vec<f64>>(case, "theta"), name);
                    assert_eq!((fit.theta.model.kind(), fit.doubt()), (get(case, "model"), None), "{name}");
                    assert_eq!(read_fits(&write_fits(&read)).unwrap(), read, "{name}");
                }
                (Err(error), false) => {
                    let named = case["names"].as_str().unwrap_or("Only GARCH, GJR");
                    assert!(error.message.contains(named), "{name}: {error}");
                }
                (found, _) => panic!("{name}: {found:?}"),
            }
        }
    }
    cases.len()
}

#[test]
fn every_printed_table_is_converted_or_refused_as_expected() {
    assert_eq!([check_folder("printed-fits"), check_folder("more-printed-fits")], [15, 22]);
}

const EVIEWS: &str = "Dependent Variable: R\nMethod: ML ARCH - Student's t distribution (BFGS / Marquardt steps)\n\
    Presample variance: backcast (parameter = 0.7)\nVariable Coefficient Std. Error z-Statistic Prob.\n\
    GARCH 0.050000 0.01 5.0 0.0000\nC 0.031207 0.01 2.0 0.0455\nAR(1) 0.100000 0.05 2.0 0.0455\nVariance Equation\n";
const EVIEWS_EQUATION: &str = "GARCH = C(2) + C(3)*RESID(-1)^2 + C(4)*GARCH(-1) +\n C(5)*SKEW\n";
const EVIEWS_FOOT: &str = "T-DIST. DOF 9.362738 2.8 3.3 0.0009\nR-squared 0.000758 Mean dependent var 0.000300\n\
    Log likelihood 3018.496 Hannan-Quinn criter. -7.09";

fn eviews(rows: &[&str]) -> String {
    format!("{EVIEWS}{}{EVIEWS_FOOT}", rows.iter().flat_map(|row| [row, " 0.01 4.0 0.0001\n"]).collect::<String>())
}

/// Each part is an equation's name, a term's name, or a row's label with its estimate.
fn stata(parts: &[&str]) -> String {
    let line = |part: &&str| match part.split_once(' ') {
        Some((label, value)) => format!("{label:>12} | {value} .01 4.00 0.000 .001 .9\n"),
        None => format!("-------------+------\n{part} |\n"),
    };
    let head = ". arch ret, arch(1) tarch(1) garch(1)\nIteration 0: log likelihood = -396.1\nARCH family regression\n\
        Log likelihood = -389.9898    Prob > chi2 = .\nret | Coef. Std. Err. z P>|z| [95% Conf. Interval]\n";
    head.to_string() + &["ret", "_cons .04", "ARMA", "ar", "L1. .1"].iter().chain(parts).map(line).collect::<String>()
}

/// As gretl's add-on gig lays a fit out.
fn gig(title: &str, constant: &str) -> String {
    format!(
        "Model: {title} (Normal)*\nDependent variable: r\n    Conditional mean equation\n\
         coefficient std. error z p-value\nconst 0.04 0.02 2.0 0.04 **\n    Conditional variance equation\n\
         coefficient std. error z p-value\n{constant} 0.01 3.0 0.002 ***\nalpha 0.09 0.01 9.0 1e-9 ***\n\
         gamma 0.4 0.1 4.0 0.0001 ***\nbeta 0.87 0.01 87 0.0 ***\n   (alt. parametrization)\n\
         coefficient std. error z p-value\ndelta 0.031 0.01 3.0 0.002\nalpha 0.0324 0.01 3 0.002\n\
         gamma 0.144 0.01 14 0.0\nbeta 0.87 0.01 87 0.0\n\tLlik: -877.8\t AIC: 1764.0"
    )
}

#[test]
fn each_packages_terms_are_converted() {
    let gjr = vec![0.031, 0.0324, 0.144, 0.87];
    let tarch = ["C 0.031", "RESID(-1)^2 0.0324", "RESID(-1)^2*(RESID(-1)<0) 0.144", "GARCH(-1) 0.87"];
    for (text, theta) in [
        (format!("TARCH model\n{}", eviews(&tarch)), gjr.clone()),
        (eviews(&tarch).replace('.', ",").replace("T-DIST,", "T-DIST."), gjr.clone()),
        (eviews(&["C 0.031", "ARCH(1) 0.0324", "(RESID<0)*ARCH(1) 0.144", "GARCH(1) 0.87"]), gjr.clone()),
        (eviews(&["C 1.25E-07", "RESID(-1)^2 0.1", "GARCH(-1) 0.5", "GARCH(-2) 0.3"]), vec![1.25e-7, 0.1, 0.5, 0.3]),
        (
            stata(&["ARCH", "arch", "L1. .1764", "tarch", "L1. -.144", "garch", "L1. .87", "_cons .031", "/lndfm2 1.5"]),
            gjr.clone(),
        ),
        (eviews(&tarch).replace("0.144", "- 0.0144"), vec![0.031, 0.0324, -0.0144, 0.87]),
        (eviews(&tarch).replace("AR(1)", "BETA"), gjr.clone()),
        // fGarch's Hessian, which R has wrapped, and a second table that the copy cut short.
        ("mu omega alpha1\nmu -13 -2 95\nomega -2 -84 -49\nalpha1 95 -49 -83\nbeta1 -49 -86 -93\nbeta1\nmu -49\n\
          omega -86\nalpha1 -93\nbeta1 -135\nError Analysis:\nomega 0.02 0.1 1 1\nalpha1 0.09 0.1 1 1\n\
          beta1 0.88 0.1 1 1\nRobust Standard Errors:\nomega 0.02 0.2 1 1\nalpha1 0.09 0.2 1 1".into(),
         vec![0.02, 0.09, 0.88]),
        (stata(&["ARCH", "arch", "L1. .2", "L3. .1", "_cons 2.1e-06", "df 6.5"]), vec![2.1e-6, 0.2, 0.0, 0.1]),
        (gig("GJR(1,1) [Glosten et al.]", "omega 0.031"), gjr.clone()),
        ("GARCH Model : apARCH(1,1)\nomega alpha1 beta1 gamma1 delta\n0.031 0.09 0.87 0.4 2.000000".into(), gjr.clone()),
        ("GARCH Model : gjrGARCH(1,1)\nomega alpha1 beta1 gamma1 shape\n0.031 0.0324 0.87 0.144 6.1".into(), gjr.clone()),
        ("GJR(1,1) Conditional Variance Model:\nConstant: 0.031\nGARCH: {0.87} at lag [1]\nARCH: {0.0324} at lag [1]\n\
          Leverage: {0.144} at lag [1]\nOffset: 0".into(), gjr),
        ("Constant: 0.5\nGARCH: {}\nARCH: {0.3 0.1} at Lags [1 3]".into(), vec![0.5, 0.3, 0.0, 0.1]),
        ("Constant 0.05 0.01 5 0\nBeta(1) 0.7 0.1 7 0\nGARCH(1,1) Conditional Variance Model:\nConstant 0.02 0.01 2 0\n\
          GARCH{1} 0.88 0.01 50 0\nARCH{1} 0.09 0.01 11 0\nDoF 8.1 1 8 0".into(), vec![0.02, 0.09, 0.88]),
        ("omega 0.000000 0.1 0 1\nalpha1 0.090000 0.1 1 1\n> coef(fit)\nomega alpha1\n3.1e-07 0.09000012".into(),
         vec![3.1e-7, 0.09000012]),
    ] {
        let read = read_fits(&text).unwrap_or_else(|error| panic!("{error} {text}"));
        assert!(read.len() == 1 && read[0].doubt().is_none(), "{read:?} from {text}");
        assert_close(read[0].theta.theta(), &theta, &text);
    }
}

/// Each is ln σ² = 0.01 + 0.15·(|ε| − centre) − 0.1·ε + 0.95·ln σ². The centres of the skewed laws are by numerical
/// integration of fGarch's densities.
#[test]
fn each_packages_egarch_is_converted() {
    let (gaussian, student_5) = (0.797885, 0.735105);
    let rugarch = |law: &str, more: &str| {
        format!(
            "GARCH Model\t: eGARCH(1,1)\nMean Model\t: ARFIMA(0,0,0)\nDistribution\t: {law}\nOptimal Parameters\n\
             mu 0.05 0.1 1 0\nomega 0.01 0.1 1 0\nalpha1 -0.1 0.1 1 0\nbeta1 0.95 0.1 1 0\ngamma1 0.15 0.1 1 0\n{more}"
        )
    };
    let matlab = "Constant 0.01 0.1 1 0\nGARCH{1} 0.95 0.1 1 0\nARCH{1} 0.15 0.1 1 0\nLeverage{1} -0.1 0.1 1 0\n";
    let equation = "LOG(GARCH) = C(2) + C(3)*ABS(RESID(-1)/@SQRT(GARCH(-1))) + C(4)\n\
        *RESID(-1)/@SQRT(GARCH(-1)) + C(5)*LOG(GARCH(-1))\n";
    let of_gig = "Model: EGARCH(1,1) [Nelson] (Normal)\n Conditional variance equation\ncoefficient std. error z p-value\n\
        omega 0.01 0.1 1 0\nalpha 0.15 0.1 1 0\ngamma -0.1 0.1 1 0\nbeta 0.95 0.1 1 0";
    for (text, centre) in [
        ("EGARCH omega 0.01 alpha 0.15 gamma -0.1 beta 0.95".into(), 0.0),
        ("EGARCH\n{'omega': 0.01, 'alpha[1]': 0.15, 'gamma[1]': -0.1, 'beta[1]': 0.95, 'nu': 5}".into(), gaussian),
        ("EGARCH\n0.01, 0.15, -0.1, 0.95".into(), 0.0),
        (
            "garch = arch_model(r, vol=\"EGARCH\").fit()\nomega 0.01\nalpha[1] 0.15\ngamma[1] -0.1\nbeta[1] 0.95"
                .into(),
            gaussian,
        ),
        (rugarch("norm", ""), gaussian),
        (rugarch("std", "shape 5.0 0.1 1 0"), student_5),
        (rugarch("ged", "shape 1.0 0.1 1 0"), 0.5f64.sqrt()),
        (rugarch("sstd", "skew 0.8 0.1 1 0\nshape 5.0 0.1 1 0"), 0.735432),
        (rugarch("snorm", "skew 0.7 0.1 1 0"), 0.800811),
        (format!("EGARCH(1,1) Conditional Variance Model (Gaussian Distribution):\n{matlab}"), gaussian),
        (format!("EGARCH(1,1) Conditional Variance Model (t Distribution):\n{matlab}DoF 5 0.1 1 0"), student_5),
        (stata(&["ARCH", "earch", "L1. -.1", "earch_a", "L1. .15", "egarch", "L1. .95", "_cons .01"]), gaussian),
        (format!("{equation}{}", eviews(&["C(2) 0.01", "C(3) 0.15", "C(4) -0.1", "C(5) 0.95"])), 0.0),
        (of_gig.into(), 0.0),
    ] {
        let read = read_fits(&text).unwrap_or_else(|error| panic!("{error} {text}"));
        assert!(read.len() == 1 && read[0].theta.model == Model::Egarch, "{read:?} from {text}");
        assert_all_near(read[0].theta.theta(), &[0.01 - 0.15 * centre, 0.15, -0.1, 0.95], 1e-5);
        assert_eq!(read_fits(&write_fits(&read)).unwrap(), read);
    }
    assert_eq!(fits("EGARCH\nomega 0.0\nalpha[1] 0\nbeta[1] 0.9"), [[0.0, 0.0, 0.0, 0.9]]);
    // A negative ω leaves no doubt, and a fit of another model keeps its own beside it.
    let mixed =
        read_fits("omega -0.1 alpha 0.15 gamma -0.1 beta 0.95\nomega 0.1 alpha 0.1 gamma 0.1 beta 0.7").unwrap();
    assert_eq!([mixed[0].theta.model, mixed[1].theta.model], [Model::Egarch, Model::Gjr]);
    assert_eq!(read_fits(&write_fits(&mixed)).unwrap(), mixed);
    assert_eq!(read_fits("-0.1, 0.15, -0.1, 0.95").unwrap(), mixed[..1]);
}

#[test]
fn a_term_that_is_not_understood_is_named() {
    let garch = ["C 0.031", "RESID(-1)^2 0.09", "GARCH(-1) 0.87"];
    let rugarch =
        |model: &str, more: &str| format!("GARCH Model : {model}(1,1)\nomega 0.1\nalpha1 0.1\nbeta1 0.8\n{more}");
    for (text, named) in [
        (eviews(&[&garch[..], &["VOLUME 0.2"]].concat()), "\"VOLUME\""),
        (eviews(&[&garch[..], &["MU 0.2"]].concat()), "\"MU\""),
        (eviews(&[&garch[..], &["RESID(-2)^2*(RESID(-2)<0) 0.1"]].concat()), "RESID(-2)"),
        (format!("LOG(GARCH) = C(3) + C(4)*ABS(RESID(-1)\n{}", eviews(&["C(3) -0.35", "C(4) 0.2"])), "\"C(4)\""),
        (eviews(&["C(3) 0.35", "C(4) 0.2", "C(5) 0.9"]), "\"C(3)\""),
        (eviews(&garch[1..]), "no omega"),
        (eviews(&[&garch[..], &["GAMMA 0.2"]].concat()), "\"GAMMA\""),
        (format!("{EVIEWS_EQUATION}{}", eviews(&garch)), "has 4 terms, but only 3"),
        (format!("{EVIEWS_EQUATION}{}", eviews(&[&garch[..], &["SKEW 0.2"]].concat())), "has 4 terms, but only 3"),
        (rugarch("gjrGARCH", ""), "has 4 terms, but only 3"),
        (stata(&["ARCH", "arch", "L1. .1", "tarch", "L1. -.11", "_cons .02"]), "arch + tarch"),
        (stata(&["HET", "volume .2", "_cons -3.1", "ARCH", "arch", "L1. .1", "garch", "L1. .8"]), "\"volume\""),
        (stata(&["ARCH", "arch", "L1. .1", "saarch", "L1. -.1", "garch", "L1. .8", "_cons .02"]), "saarch"),
        (stata(&["ARCH", "earch", "L1. -.1", "earch_a", "L1. .1", "garch", "L1. .9", "_cons .02"]), "L1.garch"),
        (stata(&["ARCH", "arch", "L1. .1", "tarch", "L1. -.1", "L2. .05", "_cons .02"]), "L2.tarch"),
        (gig("TARCH(1,1) [Zakoian]", "omega 0.031"), "a model of σ"),
        (gig("GJR(1,1) [Glosten et al.]", "const 0.031 0.01 3 0\nmonday 0.01"), "\"monday\""),
        (rugarch("csGARCH", "eta11 0.99\neta21 0.03"), "\"eta21\""),
        (rugarch("realGARCH", "eta11 -0.1\neta21 0.1\ndelta 1.0\nlambda 0.4\nxi -0.2"), "realised"),
        (rugarch("eGARCH", "gamma1 0.1\nvxreg1 0.1"), "\"vxreg1\""),
        (rugarch("eGARCH", "gamma1 0.1").replace("(1,1)", "(1,1)\nDistribution : nig"), "\"nig\""),
        (rugarch("newGARCH", ""), "NEWGARCH"),
        (rugarch("fGARCH", "lambda 1.4"), "\"lambda\" is 1.4"),
        (rugarch("gjrGARCH", "alpha2 0.01\ngamma1 0.1"), "\"alpha2\""),
        ("{'omega': 0.1, 'alpha[1]': 0.1, 'beta[1]': 0.8, 'kappa': 0.3}".into(), "\"kappa\""),
        ("omega 0.1 alpha1 0.1 beta1 0.8\ncontinued on the next page\nvxreg1 0.1".into(), "a regressor"),
        ("Constant: 0.02\nGARCH: {NaN} at lag [1]\nARCH: {0.1} at lag [1]".into(), "no value"),
        ("Constant: 0.02\nARCH: {1×3 cell} at lags [1 2 3]".into(), "no value"),
    ] {
        let message = read_fits(&text).expect_err(&text).message;
        assert!(message.contains(named), "{message} from {text}");
    }
}

#[test]
fn a_name_that_packages_use_differently_is_flagged_and_stays_so_in_a_link() {
    let (as_printed, rotated) = ([0.031, 0.09, 0.4, 0.87], [0.031, 0.0324, 0.144, 0.87]);
    for (text, theta, doubt) in [
        ("omega alpha1 beta1 gamma1\n0.031 0.09 0.87 0.4", as_printed, Some("rugarch")),
        ("omega 0.031 alpha1 0.09 gamma1 0.4 beta1 0.87", as_printed, Some("fGarch")),
        ("omega alpha1 gamma1 beta1\n0.031 0.09 0.4 0.87", rotated, Some("read as fGarch's")),
        ("omega alpha1 beta1 eta11\n0.031 0.09 0.87 0.4", rotated, Some("TGARCH")),
        ("omega 0.031 alpha 0.09 gamma 0.4 beta 0.87", as_printed, None),
    ] {
        let read = read_fits(text).unwrap();
        assert_close(read[0].theta.theta(), &theta, text);
        assert_eq!(read[0].doubt().is_some(), doubt.is_some(), "{text}");
        assert!(read[0].doubt().unwrap_or("").contains(doubt.unwrap_or("")), "{text}");
        assert_eq!(read_fits(&write_fits(&read)).unwrap(), read);
    }
}

#[test]
fn lookalikes_fill_the_rounding_of_each_number_and_no_more() {
    let fit = read_fits("omega 0.000002 alpha 0.0 beta 8.8e-1").unwrap().remove(0);
    let span = |index: usize| {
        let values = fit.lookalikes().into_iter().map(|theta| theta.theta()[index]);
        values.fold([f64::MAX, f64::MIN], |[low, high], value| [low.min(value), high.max(value)])
    };
    assert_close(&[span(0), span(1), span(2)].concat(), &[1.5e-6, 2.5e-6, 0.0, 0.0, 0.875, 0.885], "the spans");
}
