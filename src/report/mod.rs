//! What people read and look at: summaries, pictures, tables and exports.

pub mod drawing;
pub mod export;
pub mod floats;
mod layout;
pub mod markup;
pub mod moves;
pub mod placement;
pub mod plot;
pub mod series;
pub mod table;
pub mod verdicts;
