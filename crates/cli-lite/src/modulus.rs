//! The `-q` flag.

use clap::Args;
use lpdec_field::AnyField;

/// The `-q` flag.
#[derive(Args, Clone, Debug)]
pub(crate) struct ModulusArgs {
    /// A prime of up to 576 bits, as 257, 0x101 or 2^255-19; or babybear, koalabear, mersenne31,
    /// goldilocks, bn254, bls12-381, secp256k1, p256, ed25519
    #[arg(short = 'q', long, value_name = "Q")]
    pub(crate) modulus: AnyField,
}
