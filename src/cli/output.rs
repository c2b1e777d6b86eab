//! A command's result, for programs and for people.

pub struct Output {
    pub json: String,
    pub text: String,
}
