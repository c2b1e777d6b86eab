//! Stage 5: a checked series, its returns and its warnings. It needs none of the earlier stages.

pub mod checked;
pub mod guess;
mod heading;
pub mod inspected;
pub mod jumps;
pub mod kind;
pub mod provenance;
pub mod warnings;
