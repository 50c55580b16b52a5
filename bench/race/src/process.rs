//! Building the contestants, and running one of them once.

use crate::plan::Contestant;
use crate::results::{Failure, Run};
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;
use wait_timeout::ChildExt;
use workloads::Job;

const INSTALL_BUDDY: &str = "BuDDy's library is needed: `apt-get install libbdd-dev` on Debian and \
                             Ubuntu. To race without it, list the others after `--contestant`.";

/// A contestant's executable.
pub struct Program {
    path: PathBuf,
}

impl Program {
    /// One that is built already.
    pub fn at(path: &Path) -> Result<Program> {
        ensure!(path.is_file(), "{} is not a file", path.display());
        // A bare name would be looked for in `PATH`.
        Ok(Program { path: std::path::absolute(path)? })
    }

    /// Builds it in Cargo's default release profile.
    pub fn build(contestant: Contestant) -> Result<Program> {
        let package = if contestant == Contestant::Ours { "ours" } else { "peers" };
        let output = cargo(workspace(), "build")
            .args(["--release", "--message-format=json-render-diagnostics"])
            .args(["--package", package, "--bin", &contestant.name()])
            .output()
            .context("cannot start cargo")?;
        let advice = if contestant == Contestant::Buddy { INSTALL_BUDDY } else { "" };
        ensure!(output.status.success(), "cannot build {contestant}. {advice}");
        let path = serde_json::Deserializer::from_slice(&output.stdout)
            .into_iter::<serde_json::Value>()
            .find_map(|message| Some(message.ok()?["executable"].as_str()?.into()))
            .context("cargo names no executable")?;
        Ok(Program { path })
    }

    pub fn run(&self, job: &Job, timeout: Duration) -> Result<Run> {
        let path = self.path.display();
        let mut child = Command::new(&self.path)
            .args([&job.workload, &job.size.to_string(), &job.threads.to_string()])
            .stdout(Stdio::piped())
            .spawn()
            .with_context(|| format!("cannot start {path}"))?;
        // A report is one short line, so the pipe never fills.
        let Some(status) = child.wait_timeout(timeout)? else {
            child.kill()?;
            child.wait()?;
            return Ok(Err(Failure::Timeout(timeout)));
        };
        if !status.success() {
            eprintln!("{path} ended with {status}");
            return Ok(Err(Failure::Crash));
        }
        let report = serde_json::from_reader(child.stdout.take().expect("it is piped"));
        Ok(Ok(report.with_context(|| format!("{path} printed no report"))?))
    }
}

/// A Cargo command in `folder`, whose messages the user sees.
pub fn cargo(folder: &Path, verb: &str) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(folder).arg(verb).stderr(Stdio::inherit());
    command
}

pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this crate is in the workspace")
}
