//! Claims files. A row of a table and a `[[claim]]` of a TOML file become the same kind of entry.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::formats::json::{Kind, Value};
use crate::formats::table::{self, Row, Table};
use crate::formats::{FormatError, ReadOptions, text};

type Read<T> = Result<T, FormatError>;

const WORDS: [&str; 7] = ["graph", "polytope", "quantity", "model", "objective", "label", "expect"];
const NUMBERS: [&str; 5] = ["robots", "block", "floor", "value", "tolerance"];

pub struct Claims {
    pub title: Option<String>,
    pub entries: Vec<Entry>,
    /// Where relative paths start.
    pub folder: PathBuf,
    pub read: ReadOptions,
    /// Says so if the encoding was a guess.
    pub note: Option<String>,
}

pub struct Entry {
    pub line: usize,
    pub label: String,
    /// The name of its certificate, which no other entry has.
    pub file: String,
    /// The keys that say what is claimed, or why they cannot be read.
    pub keys: Read<Value<'static>>,
    /// Text that is only passed on, such as a source.
    pub carried: Vec<(String, String)>,
}

pub fn read(path: &Path, options: &ReadOptions) -> Read<Claims> {
    let text::Text { content, note } = text::read(path, options)?;
    let is_toml = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("toml"))
        || content.lines().any(|line| line.trim_start().starts_with("[[claim"));
    let read =
        if is_toml { from_toml(&content) } else { from_table(&content).map(|rows| (None, rows)) };
    let (title, mut entries) = read.map_err(|error| error.in_file(text::display_name(path)))?;
    if entries.is_empty() {
        return Err(FormatError::new("there is no claim in it").in_file(text::display_name(path)));
    }
    let mut taken = HashSet::new();
    for entry in &mut entries {
        let stem = slug(&entry.label);
        let mut names = (1..).map(|n| if n == 1 { stem.clone() } else { format!("{stem}-{n}") });
        entry.file =
            names.find(|name| taken.insert(name.clone())).unwrap_or_default() + ".cert.json";
    }
    let folder = path.parent().unwrap_or(Path::new("")).into();
    Ok(Claims { title, entries, folder, read: options.clone(), note })
}

/// A file name that is safe on every system, whatever the label holds.
fn slug(label: &str) -> String {
    let words = label.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let slug: String = words.map(str::to_ascii_lowercase).join("-").chars().take(80).collect();
    if slug.is_empty() { "claim".into() } else { slug }
}

fn from_table(content: &str) -> Read<Vec<Entry>> {
    let known = [&WORDS[..], &NUMBERS[..]].concat();
    let table = table::read(content, &known)?;
    if let Some(missing) = ["graph", "value"].iter().find(|name| table.column(name).is_none()) {
        return Err(FormatError::at(table.header.line, format!("there is no column {missing:?}")));
    }
    let used: Vec<usize> = known.iter().filter_map(|name| table.column(name)).collect();
    let entry = |row: &Row| {
        let keys = row_keys(&table, row);
        let columns = table.header.cells.iter().zip(&row.cells).enumerate();
        let others = columns.filter(|(index, (name, cell))| {
            !used.contains(index) && !name.is_empty() && !cell.is_empty()
        });
        let carried =
            others.map(|(_, (name, cell))| (name.to_lowercase(), cell.to_string())).collect();
        Entry {
            line: row.line,
            label: label(keys.as_ref().ok(), row.line),
            file: String::new(),
            keys,
            carried,
        }
    };
    Ok(table.rows.iter().map(entry).collect())
}

fn row_keys(table: &Table, row: &Row) -> Read<Value<'static>> {
    let words = WORDS.iter().map(|name| Ok((*name, table.cell(row, name)?.map(str::to_owned))));
    let numbers = NUMBERS.iter().map(|name| Ok((*name, table.number(row, name)?)));
    let cells: Vec<_> = words.chain(numbers).collect::<Read<_>>()?;
    let value = |kind| Value { line: row.line, kind };
    let filled = cells
        .into_iter()
        .filter_map(|(name, cell)| Some((name.into(), value(Kind::String(cell?.into())))));
    Ok(value(Kind::Object(filled.collect())))
}

/// The label given, or else one made of what the claim is about, so that it survives a new row.
fn label(keys: Option<&Value>, line: usize) -> String {
    let word = |key: &str| keys?.get(key)?.text().ok();
    let files =
        ["graph", "polytope"].map(|key| word(key).and_then(|path| path.rsplit(['/', '\\']).next()));
    let kinds = ["quantity", "model", "objective"].map(word);
    let counts = [("r", "robots"), ("block", "block"), ("floor", "floor")];
    let counts = counts.iter().filter_map(|(name, key)| Some(format!("{name}={}", word(key)?)));
    let about = files.into_iter().flatten().map(str::to_owned);
    let about =
        about.chain(kinds.into_iter().flatten().map(str::to_lowercase)).chain(counts).join(" ");
    word("label")
        .map_or(if about.is_empty() { format!("line {line}") } else { about }, str::to_owned)
}

fn from_toml(content: &str) -> Read<(Option<String>, Vec<Entry>)> {
    let line_ends: Vec<usize> = content.match_indices('\n').map(|(offset, _)| offset).collect();
    let line = |offset: usize| 1 + line_ends.partition_point(|&end| end < offset);
    let table = DeTable::parse(content).map_err(|error| {
        FormatError::at(
            line(error.span().map_or(0, |span| span.start)),
            format!("invalid TOML: {}", error.message()),
        )
    })?;
    let file = tree(&Spanned::new(0..0, DeValue::Table(table.into_inner())), &line);
    let [title, claims] = file.fields(["title", "claim"])?;
    let entry = |claim: &Value<'static>| {
        let texts = ["says", "source", "remark"].into_iter();
        let carried = texts.filter_map(|key| {
            Some((key.into(), claim.get(key)?.text().ok()?.split_whitespace().join(" ")))
        });
        let (line, keys) = (claim.line, Ok(claim.clone()));
        Entry {
            line,
            label: label(Some(claim), line),
            file: String::new(),
            keys,
            carried: carried.collect(),
        }
    };
    let entries = claims.map(Value::items).transpose()?.unwrap_or_default().iter().map(entry);
    Ok((title.map(Value::text).transpose()?.map(str::to_owned), entries.collect()))
}

/// Keeps the order of keys, and numbers as they are spelled. The parser has bounded the depth.
fn tree(value: &Spanned<DeValue>, line: &dyn Fn(usize) -> usize) -> Value<'static> {
    let spelled = |text: String| Kind::String(text.into());
    let kind = match value.get_ref() {
        DeValue::String(text) => spelled(text.to_string()),
        DeValue::Integer(number) => spelled(number.to_string()),
        DeValue::Float(number) => spelled(number.as_str().into()),
        DeValue::Datetime(date) => spelled(format!("the date {date}")),
        DeValue::Boolean(truth) => Kind::Bool(*truth),
        DeValue::Array(items) => Kind::Array(items.iter().map(|item| tree(item, line)).collect()),
        DeValue::Table(table) => {
            let entries = table.iter().sorted_by_key(|(key, _)| key.span().start);
            Kind::Object(
                entries
                    .map(|(key, item)| (key.get_ref().to_string().into(), tree(item, line)))
                    .collect(),
            )
        }
    };
    Value { line: line(value.span().start), kind }
}
