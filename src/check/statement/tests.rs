mod enclosures;
mod expressions;
mod statements;
