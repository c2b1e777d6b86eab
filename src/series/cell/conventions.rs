//! The two conventions that a cell alone may not show.

use crate::support::text::named_enum;

named_enum! {
    /// How to read a date such as 01/02/03.
    #[non_exhaustive]
    pub enum DateOrder as "date order" {
        /// Day, month, year.
        DayFirst = "day-first",
        /// Month, day, year.
        MonthFirst = "month-first",
        /// Year, month, day.
        YearFirst = "year-first",
    }
}

named_enum! {
    /// A column's decimal mark.
    pub enum Decimal as "decimal mark" {
        /// 1,234.56
        Point = "point",
        /// 1.234,56
        Comma = "comma",
    }
}
