//! Certificates and models, in the formats of other tools.

pub mod coq;
