//! Seeded messages and noise.
