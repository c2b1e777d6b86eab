//! Running the `scope` command.

use std::io::Write;
use std::process::{Command, Output, Stdio};

use serde_json::Value;

/// `arguments` are split at spaces.
pub fn run(arguments: &str, input: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_scope"));
    command.args(arguments.split(' ')).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // A refusal may come before the input is read.
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    child.wait_with_output().unwrap()
}

#[track_caller]
pub fn json(arguments: &str, input: &str) -> Value {
    let output = run(&format!("{arguments} --json"), input);
    assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

pub fn numbers(value: &Value) -> Vec<f64> {
    serde_json::from_value(value.clone()).unwrap()
}

/// Standard output, and then standard error.
#[allow(dead_code, reason = "not every test file that shares this module needs it")]
pub fn printed(arguments: &str, input: &str) -> String {
    let output = run(arguments, input);
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}
