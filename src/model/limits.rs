//! Every limit on input and on checking. `docs/limits.md` explains them.

/// The input is past a stated limit: it was not judged either way.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("limit exceeded: {0}")]
pub struct LimitExceeded(pub String);

/// Of a file that is read whole. A certificate that ends with a cover tree may be longer.
pub const MAX_FILE_BYTES: usize = 200_000_000;
/// From this length on, such a certificate is checked as it is read.
pub const MAX_HELD_BYTES: usize = 16_000_000;
/// A gzipped file below this size earns work for at most so many times its size.
pub const SMALL_FILE_BYTES: usize = 100_000;
pub const MAX_SMALL_UNPACKING: usize = 10;
/// A bound on the memory that a parsed certificate takes, estimated before parsing.
pub const MAX_PARSED_BYTES: usize = 800_000_000;
pub const MAX_NESTING: usize = 32;
/// A parser's message may quote a whole string, at several times its length.
pub const MAX_STRING_BYTES: usize = 32_000_000;
pub const MAX_VERTICES: usize = 2_000_000;
pub const MAX_EDGES: usize = 5_000_000;
/// Entries of the closed neighbourhoods in all the graphs of one construction, or of one case.
pub const MAX_HELD_NEIGHBOURS: usize = 2 * (MAX_VERTICES + 2 * MAX_EDGES);
/// Pairs of a position and a target that it sees.
pub const MAX_SIGHT_PAIRS: usize = 20_000_000;
/// Squares, open or blocked, of the rectangle around a map with line of sight.
pub const MAX_MAP_SQUARES: usize = 20_000_000;
/// Edges in a graph file, before repeats are merged.
pub const MAX_LISTED_EDGES: usize = 2 * MAX_EDGES + MAX_VERTICES;
/// Values, elements or cells that are held at once from a JSON, XML, GML or CSV file.
pub const MAX_PARSED_VALUES: usize = 10_000_000;
pub const MAX_COLUMNS: usize = 50_000;
pub const MAX_ATTRIBUTES: usize = 1_000;
/// Graphs in a file that is read whole. A graph6 stream has no limit.
pub const MAX_GRAPHS: usize = 1_000_000;
/// Coefficients in a model that is written out for another solver, and bytes in a VIPR proof.
pub const MAX_EXPORTED_TERMS: usize = 10_000_000;
pub const MAX_EXPORTED_BYTES: usize = 500_000_000;
pub const MAX_ROBOTS: usize = 1_000_000;
/// Decimal digits in one integer.
pub const MAX_DIGITS: usize = 200_000;
/// Decimal digits in a numerator or denominator of a polytope.
pub const MAX_POLYTOPE_DIGITS: usize = 2_000;
/// Degree of the polynomial that names an algebraic number.
pub const MAX_DEGREE: usize = 128;
/// Bits after the point when powers are rounded.
pub const MAX_PRECISION: usize = 100_000;
/// Robots in a tree of boxes, whose leaves look at `2^robots` corners.
pub const MAX_BOX_ROBOTS: usize = 16;
/// Bounds that one branch of a tree of boxes sets.
pub const MAX_BOX_DEPTH: usize = 1_000_000;
/// Up to this many extreme points are compared in pairs, to drop those that are never better.
pub const MAX_SIFTED_POINTS: usize = 3_000;
/// 64-bit words in one number that the checker derives. A product is charged once it is known, so
/// this also bounds what is computed before it is paid for.
pub const MAX_NUMBER_WORDS: usize = 250_000;
/// 64-bit words in a polytope, or in one vector or table that the checker derives.
pub const MAX_VECTOR_WORDS: usize = 20_000_000;
/// Numbers in one step of a cover tree.
pub const MAX_STEP_NUMBERS: usize = 5_000_000;
/// Bounds and lemma terms that hold at one node of a cover tree.
pub const MAX_OPEN_FACTS: usize = 20_000_000;
/// Targets that are open at once in a scan, each with a bit of one word, and the states that it holds.
pub const MAX_OPEN_TARGETS: usize = 64;
pub const MAX_SCAN_STATES: usize = 2_000_000;
pub const MAX_EXPRESSION_BYTES: usize = 500_000;
pub const MAX_EXPRESSION_TOKENS: usize = 10_000;
/// Brackets and operators that wait for their right side at once.
pub const MAX_EXPRESSION_DEPTH: usize = 100;
/// Cases of one statement.
pub const MAX_CASES: usize = 100_000;
/// Names in one case of a statement.
pub const MAX_DEFINITIONS: usize = 1_000;
/// 64-bit words in all the numbers of one case of a statement.
pub const MAX_STATEMENT_WORDS: usize = 5_000_000;
/// Bits after the point when irrational numbers are compared.
pub const MAX_COMPARISON_BITS: usize = 2_000_000;
/// Checking may take this much work, and [`WORK_PER_BYTE`] more for each byte of the file.
pub const BASE_WORK: usize = 8_000_000_000;
pub const WORK_PER_BYTE: usize = 1_000;

/// Refuses a `size` above `limit`.
pub fn at_most(what: &str, size: usize, limit: usize) -> Result<(), LimitExceeded> {
    if size > limit {
        return Err(LimitExceeded(format!("more than {limit} {what}")));
    }
    Ok(())
}
