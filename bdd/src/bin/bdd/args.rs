//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};

/// Count, compare, check, sample and convert Boolean functions with binary decision diagrams.
#[derive(Parser)]
#[command(name = "bdd", version, after_help = ABOUT)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

const ABOUT: &str = "\
Examples:
  bdd count model.cnf                    how many configurations does it have?
  echo 'a & (b | !c)' | bdd count -
  bdd equiv old.bench new.aig            do they compute the same outputs?
  bdd reach design.aig --witness cex     can a bad state be reached, and how?
  bdd sample model.cnf -n 10 --seed 1
  bdd convert model.cnf -o model.dddmp

Files:
  DIMACS CNF, a formula, ISCAS .bench, AIGER, DDDMP or a listing, gzipped or not. The format is
  told from the content, and `-` is standard input. A formula is names, true, false, parentheses
  and, from tightest to loosest, ! & ^ | -> <->. A file may have 1 GiB and 10 million variables.

Exit status:
  0  done (equivalent, safe)                        2  bad input or usage
  1  the answer is no (different, unsafe, no model) 3  a limit was reached";

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Common {
    /// Give up at about N nodes [default: what fits in memory]
    #[arg(long, global = true, value_name = "N")]
    pub max_nodes: Option<usize>,
    /// Give up after this much time
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Print the result as one JSON object
    #[arg(long, global = true)]
    pub json: bool,
    /// Put these variables first, by name or number [default: an automatic order]
    #[arg(long, global = true, value_name = "A,B,...", conflicts_with = "order_file")]
    pub order: Option<String>,
    /// Read the order from a file, one variable a line
    #[arg(long, global = true, value_name = "FILE")]
    pub order_file: Option<PathBuf>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Count the models of a file, or of each of its outputs
    #[command(after_help = "\
Examples:
  bdd count model.cnf        the exact count; projected or weighted if the file asks for it
  bdd count adder.bench      a line NAME COUNT for each output
  echo 'a -> b' | bdd count -")]
    Count(Count),
    /// Tell whether two files denote the same functions, and if not, show where they differ
    #[command(after_help = "\
Examples:
  bdd equiv old.bench new.aig
  bdd equiv model.cnf model.dddmp --by position
  echo 'a ^ b ^ cin' | bdd equiv adder.bench - --root sum")]
    Equiv(Equiv),
    /// Find the reachable states of a circuit, and check its safety properties
    #[command(
        override_usage = "bdd reach [OPTIONS] <FILE>",
        after_help = "\
Examples:
  bdd reach counter.bench
  bdd reach design.aig --witness cex.txt"
    )]
    Reach(Reach),
    /// Draw uniformly random models, as DIMACS literals
    #[command(after_help = "\
Examples:
  bdd sample model.cnf -n 100 --seed 7
  bdd sample adder.bench --root carry    inputs that make one output true")]
    Sample(Sample),
    /// Write a file's diagrams as DDDMP, Graphviz or a listing
    #[command(after_help = "\
Examples:
  bdd convert model.cnf -o model.dddmp
  bdd convert adder.bench -o - --to dot | dot -Tsvg > adder.svg")]
    Convert(Convert),
}

#[derive(Args)]
pub struct Count {
    /// The file, or `-` for standard input
    pub file: PathBuf,
    /// Count only this output or root
    #[arg(long, value_name = "NAME")]
    pub root: Option<String>,
}

/// Which function of a file is meant.
#[derive(Args)]
pub struct Part {
    /// Use only this output or root
    #[arg(long, value_name = "NAME")]
    pub root: Option<String>,
    /// Use only the variables that a CNF projects on (`c p show`, `c ind`)
    #[arg(long)]
    pub projected: bool,
}

#[derive(Args)]
pub struct Equiv {
    /// The first file, or `-` for standard input
    pub a: PathBuf,
    /// The second file, of any format
    pub b: PathBuf,
    /// How to match variables and outputs
    #[arg(long, value_enum, default_value = "name")]
    pub by: By,
    #[command(flatten)]
    pub part: Part,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum By {
    Name,
    Position,
}

#[derive(Args)]
pub struct Reach {
    /// An AIGER or .bench file, or `-` for standard input
    #[arg(required_unless_present = "witness")]
    pub file: Option<PathBuf>,
    /// Write a shortest counterexample to each unsafe property, to OUT or else after the verdicts
    #[arg(long, value_name = "OUT", num_args = 0..=1)]
    pub witness: Option<Option<PathBuf>>,
}

#[derive(Args)]
pub struct Sample {
    /// The file, or `-` for standard input
    pub file: PathBuf,
    /// How many models to draw
    #[arg(short, value_name = "N", default_value_t = 1)]
    pub n: u64,
    /// The same seed gives the same models [default: a random one]
    #[arg(long, value_name = "S")]
    pub seed: Option<u64>,
    #[command(flatten)]
    pub part: Part,
}

#[derive(Args)]
pub struct Convert {
    /// The file, or `-` for standard input
    pub file: PathBuf,
    /// A name ending in .dddmp, .dot or .txt, and then perhaps .gz; or `-` for standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// The format to write, whatever OUT is called
    #[arg(long, value_enum, value_name = "FORMAT")]
    pub to: Option<Target>,
    #[command(flatten)]
    pub part: Part,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Target {
    Dddmp,
    Dot,
    Listing,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds, such as 60 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}
