//! The linear-chain CRF that every sequence model ends in.
