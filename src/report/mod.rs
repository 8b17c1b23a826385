//! What people read and look at: summaries, pictures, tables and exports.

pub mod floats;
pub mod placement;
