//! Certificates and models, in the formats of other tools.

pub mod coq;
pub mod model;
pub mod vipr;
