//! Running the command in a folder of its own.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use bdd::input::Input;
use bdd::problem::Problem;
use tempfile::TempDir;

pub const BDD: &str = env!("CARGO_BIN_EXE_bdd");

/// A scratch folder that starts with a copy of `examples/data`.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        let folder = Folder(TempDir::new().unwrap());
        for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/data")).unwrap()
        {
            let entry = entry.unwrap();
            fs::copy(entry.path(), folder.0.path().join(entry.file_name())).unwrap();
        }
        folder
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn problem(&self, name: &str) -> Problem {
        Problem::read(&Input::new(fs::read(self.path(name)).unwrap()).unwrap()).unwrap()
    }

    pub fn file_count(&self) -> usize {
        fs::read_dir(&self.0).unwrap().count()
    }

    /// `program` with pipes for all three streams.
    pub fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(BDD);
        command.args(arguments.split_whitespace());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.command(arguments).output().unwrap().into()
    }

    pub fn pipe(&self, input: impl AsRef<[u8]>, arguments: &str) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_ref()).unwrap();
        child.wait_with_output().unwrap().into()
    }
}

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let [out, err] =
            [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
        Run { status: output.status.code(), out, err }
    }
}

impl Run {
    /// The output of a run that ended with `status`.
    #[track_caller]
    pub fn answer(self, status: i32) -> String {
        assert_eq!(self.status, Some(status), "{self:?}");
        self.out
    }

    /// The output of a run that succeeded without a word.
    #[track_caller]
    pub fn quiet(self) -> String {
        assert_eq!(self.err, "");
        self.answer(0)
    }

    #[track_caller]
    pub fn json(self, status: i32) -> serde_json::Value {
        serde_json::from_str(&self.answer(status)).unwrap()
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.err.contains(words), "expected {words:?} in {self:?}");
        self
    }

    #[track_caller]
    pub fn fails(self, status: i32, words: &str) {
        assert_eq!(self.says(words).answer(status), "");
    }
}

pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

/// A formula that is small in its natural order, and the option that makes it take 2^n nodes.
pub fn blow_up(n: usize) -> (String, String) {
    let pairs: Vec<String> = (0..n).map(|i| format!("a{i} & b{i}")).collect();
    let halves: Vec<String> = (0..n).map(|i| format!("a{i}")).collect();
    (pairs.join(" | "), format!("--order {}", halves.join(",")))
}

/// Every assignment to `n` variables.
pub fn assignments(n: usize) -> impl Iterator<Item = Vec<bool>> {
    (0..1_u32 << n).map(move |bits| (0..n).map(|i| bits >> i & 1 == 1).collect())
}

/// The value of each root of a CNF, a formula or a circuit, with no diagram.
pub fn simulate(folder: &Folder, name: &str) -> impl Fn(&[bool]) -> Vec<bool> + use<> {
    let (problem, formula) = (folder.problem(name), bdd::Formula::parse(&folder.text(name)));
    move |values| match (problem.as_cnf(), problem.as_circuit()) {
        (Some(cnf), _) => vec![cnf.eval(|var| values[var as usize])],
        (_, Some(circuit)) => circuit.simulate(values).outputs,
        _ => vec![formula.as_ref().unwrap().eval(|var| values[var as usize])],
    }
}
