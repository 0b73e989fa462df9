//! The code's Construction-A lattice.
