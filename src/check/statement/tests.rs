mod expressions;
mod statements;
