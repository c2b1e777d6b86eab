//! The words in dates, in the common languages.

const MONTHS: [&str; 12] = [
    "january januar janner janvier enero gennaio janeiro januari styczen stycznia января январь ocak",
    "february februar fevrier febrero febbraio fevereiro februari luty lutego февраля февраль subat",
    "march marz mrz maerz mars marzo marco maart mrt marzec marca марта mart",
    "april avril abril aprile kwiecien kwietnia апреля апрель nisan",
    "may mai mayo maggio maio mei maja мая май mayis",
    "june juni juin junio giugno junho czerwiec czerwca июня июнь haziran",
    "july juli juillet julio luglio julho lipiec lipca июля июль temmuz",
    "august aout agosto augustus augusti sierpien sierpnia августа agustos",
    "september septembre septiembre settembre setembro wrzesien wrzesnia сентября сентябрь eylul",
    "october oktober octobre octubre ottobre outubro pazdziernika октября октябрь ekim",
    "november novembre noviembre novembro listopada ноября ноябрь kasim",
    "december dezember decembre diciembre dicembre dezembro desember grudzien grudnia декабря декабрь aralik",
];

/// The month, from 1, that a folded word names or abbreviates.
pub fn month(word: &str) -> Option<u16> {
    let names_it = |names: &&str| names.split(' ').any(|name| name.starts_with(word));
    MONTHS.iter().position(names_it).filter(|_| word.chars().count() >= 3).map(|index| index as u16 + 1)
}

/// Whether a folded word in a date adds nothing: a weekday, an ordinal's ending or a particle.
pub fn is_date_filler(word: &str) -> bool {
    const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag \
        freitag samstag sonntag lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miercoles jueves viernes \
        sabado domingo lunedi martedi mercoledi giovedi venerdi sabato domenica segunda terca quarta quinta sexta feira \
        maandag dinsdag woensdag donderdag vrijdag zaterdag zondag";
    [
        "st", "nd", "rd", "th", "er", "de", "of", "at", "t", "z", "utc", "г", "r", "年", "月", "日", "년", "월", "일",
        "民國",
    ]
    .contains(&word)
        || (word.len() >= 2 && WEEKDAYS.split(' ').any(|name| name.starts_with(word)))
}
