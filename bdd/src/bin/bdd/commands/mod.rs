//! A module for each command. Each reads its files, asks the library, and prints.

mod convert;
mod count;
mod equiv;
mod reach;
mod sample;

use crate::args::{Command, Common};
use crate::outcome::{Failure, Status};

pub fn run(command: &Command, common: &Common) -> Result<Status, Failure> {
    match command {
        Command::Count(args) => count::run(args, common),
        Command::Equiv(args) => equiv::run(args, common),
        Command::Reach(args) => reach::run(args, common),
        Command::Sample(args) => sample::run(args, common),
        Command::Convert(args) => convert::run(args, common),
    }
}
