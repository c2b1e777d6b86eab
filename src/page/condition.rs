//! Where a piece of the page's work stands, as its `data-state` says.

use crate::support::text::named_enum;

named_enum! {
    pub enum Condition as "state" {
        Running = "running",
        Done = "done",
        Question = "question",
        Error = "error",
    }
}
