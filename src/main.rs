//! The `forestcut` command.

use forestcut::Shipped;

fn main() -> std::process::ExitCode {
    forestcut_embed::shipped!().install();
    forestcut::cli_main()
}
