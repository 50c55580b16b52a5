//! Building the contestants, and running one of them once.

use crate::plan::Contestant;
use anyhow::{Context, Result, ensure};
use std::fmt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;
use wait_timeout::ChildExt;
use workloads::{Job, Report};

const INSTALL_BUDDY: &str = "BuDDy's library is needed: `apt-get install libbdd-dev` on Debian and \
                             Ubuntu. To race without it, list the others after `--contestant`.";

/// Why a run has no report.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Failure {
    Timeout(Duration),
    Crash,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Failure::Timeout(limit) => write!(f, "over {} s", limit.as_secs()),
            Failure::Crash => f.write_str("failed"),
        }
    }
}

/// A contestant's executable.
pub struct Program {
    pub contestant: Contestant,
    path: String,
}

impl Program {
    /// Builds it in Cargo's default release profile.
    pub fn build(contestant: Contestant) -> Result<Program> {
        let package = if contestant == Contestant::Ours { "ours" } else { "peers" };
        let output = Command::new(env!("CARGO"))
            .current_dir(workspace())
            .args(["build", "--release", "--message-format=json-render-diagnostics"])
            .args(["--package", package, "--bin", &contestant.binary()])
            .stderr(Stdio::inherit())
            .output()
            .context("cannot start cargo")?;
        let advice = if contestant == Contestant::Buddy { INSTALL_BUDDY } else { "" };
        ensure!(output.status.success(), "cannot build {contestant}. {advice}");
        let path = serde_json::Deserializer::from_slice(&output.stdout)
            .into_iter::<serde_json::Value>()
            .find_map(|message| Some(message.ok()?["executable"].as_str()?.to_owned()))
            .context("cargo names no executable")?;
        Ok(Program { contestant, path })
    }

    pub fn run(&self, job: &Job, timeout: Duration) -> Result<Result<Report, Failure>> {
        let mut child = Command::new(&self.path)
            .args([&job.workload, &job.size.to_string(), &job.threads.to_string()])
            .stdout(Stdio::piped())
            .spawn()
            .with_context(|| format!("cannot start {}", self.path))?;
        // A report is one short line, so the pipe never fills.
        let Some(status) = child.wait_timeout(timeout)? else {
            child.kill()?;
            child.wait()?;
            return Ok(Err(Failure::Timeout(timeout)));
        };
        if !status.success() {
            eprintln!("{} ended with {status}", self.contestant);
            return Ok(Err(Failure::Crash));
        }
        let report = serde_json::from_reader(child.stdout.take().expect("it is piped"));
        Ok(Ok(report.with_context(|| format!("{} printed no report", self.contestant))?))
    }
}

pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this crate is in the workspace")
}
