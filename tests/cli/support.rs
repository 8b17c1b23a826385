//! Runs the real binaries in a scratch folder.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use serde_json::Value;
use tempfile::TempDir;

pub const COVERCERT: &str = env!("CARGO_BIN_EXE_covercert");
pub const VERIFY: &str = env!("CARGO_BIN_EXE_verify");

/// A path in the repository.
pub fn project(path: &str) -> String {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path).to_str().unwrap().to_owned()
}

/// A path in the folder of other people's data, which only ignored tests may use.
pub fn shared(path: &str) -> String {
    project(&format!("../shared/{path}"))
}

pub struct Scratch(TempDir);

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Scratch {
    pub fn new() -> Scratch {
        Scratch(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn read_json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// `covercert` with arguments separated by spaces.
    pub fn covercert(&self, line: &str) -> Run {
        self.run(COVERCERT, &line.split_whitespace().collect::<Vec<_>>(), b"")
    }

    /// `verify` with arguments separated by spaces.
    pub fn verify(&self, line: &str) -> Run {
        self.run(VERIFY, &line.split_whitespace().collect::<Vec<_>>(), b"")
    }

    pub fn run(&self, program: &str, arguments: &[&str], input: &[u8]) -> Run {
        let mut child = Command::new(program)
            .args(arguments)
            .current_dir(self.0.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            // A command that fails early does not read its input.
            scope.spawn(move || stdin.write_all(input).ok());
            child.wait_with_output().unwrap()
        });
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            code: output.status.code().unwrap(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}

impl Run {
    /// Asserts the exit code.
    #[track_caller]
    pub fn exits(self, code: i32) -> Run {
        assert_eq!(self.code, code, "{self:#?}");
        self
    }

    /// Asserts that either stream holds the text.
    #[track_caller]
    pub fn says(self, text: &str) -> Run {
        assert!(
            self.stdout.contains(text) || self.stderr.contains(text),
            "no {text:?} in {self:#?}"
        );
        self
    }

    pub fn objects(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The only JSON object printed.
    #[track_caller]
    pub fn object(&self) -> Value {
        let [object] = self.objects().try_into().unwrap();
        object
    }
}

/// An exact number of the JSON output, read by another library than ours.
pub fn fraction(value: &Value) -> BigRational {
    let text = value.as_str().unwrap();
    let (num, den) = text.split_once('/').unwrap_or((text, "1"));
    BigRational::new_raw(num.parse::<BigInt>().unwrap(), den.parse::<BigInt>().unwrap())
}

pub fn float(value: &Value) -> f64 {
    fraction(value).to_f64().unwrap()
}
