//! Small changes to a JSON value, at every place in it.

use itertools::Itertools;
use num_bigint::BigInt;
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::{Value, json};

/// A word is swapped for each of the others in its row.
const WORDS: [&[&str]; 8] = [
    &["hom", "het", "cent", "block"],
    &["avg", "worst"],
    &["coverage", "domination", "fractional-domination", "max-domination"],
    &["holds", "refuted", "undecided"],
    &["yes", "no"],
    &["path", "cycle", "complete"],
    &["dominated", "implied", "split"],
    &["=", "<=", ">=", "<", ">"],
];
/// Where a proof states its own bound. Lowering one is only caught by the rest of the proof.
const THRESHOLDS: [&str; 4] = ["/loss", "/threshold", "/threshold/0", "/extreme/upper"];

struct Dice(TestRng);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }
}

/// Every place, but only the ends and one middle entry of a long list.
fn places(value: &Value, path: String, dice: &mut Dice, found: &mut Vec<String>) {
    match value {
        Value::Object(object) => {
            object
                .iter()
                .for_each(|(key, inner)| places(inner, format!("{path}/{key}"), dice, found));
        }
        Value::Array(items) if !items.is_empty() => {
            let chosen = if items.len() <= 4 {
                (0..items.len()).collect()
            } else {
                vec![0, dice.below(items.len()), items.len() - 1]
            };
            chosen
                .into_iter()
                .unique()
                .for_each(|i| places(&items[i], format!("{path}/{i}"), dice, found));
        }
        _ => {}
    }
    found.push(path);
}

fn nearby(number: &BigInt) -> [BigInt; 5] {
    [number + 1, number - 1, -number, number * 2, BigInt::ZERO]
}

fn changed_texts(text: &str, dice: &mut Dice) -> Vec<String> {
    let mut changed = Vec::new();
    for row in WORDS {
        if let Some(word) = row.iter().find(|word| text.split([' ', ':']).contains(*word)) {
            changed.extend(row.iter().map(|other| text.replacen(word, other, 1)));
        }
    }
    let runs = text.chars().chunk_by(char::is_ascii_digit);
    let pieces: Vec<String> = runs.into_iter().map(|(_, run)| run.collect()).collect();
    let numbers: Vec<(usize, BigInt)> =
        pieces.iter().enumerate().filter_map(|(i, piece)| Some((i, piece.parse().ok()?))).collect();
    for _ in 0..numbers.len().min(3) {
        let (place, number) = &numbers[dice.below(numbers.len())];
        changed.extend(nearby(number).map(|other| {
            format!("{}{other}{}", pieces[..*place].concat(), pieces[place + 1..].concat())
        }));
    }
    changed.extend(text.rsplit_once(' ').map(|(start, _)| start.to_owned()));
    changed
}

fn replacements(value: &Value, dice: &mut Dice) -> Vec<Value> {
    let mut others = match value {
        Value::Bool(truth) => vec![json!(!truth)],
        Value::Null => vec![json!(1), json!("1")],
        Value::Number(number) => {
            let whole = BigInt::from(number.as_i64().unwrap_or(0));
            nearby(&whole)
                .iter()
                .map(|other| other.to_string().parse().unwrap())
                .chain([json!(u64::MAX)])
                .collect()
        }
        Value::String(text) => changed_texts(text, dice).into_iter().map(Value::from).collect(),
        Value::Array(items) if items.is_empty() => vec![json!([0])],
        Value::Array(items) => {
            let (i, j) = (dice.below(items.len()), dice.below(items.len()));
            let [mut shorter, mut longer, mut swapped] = [(); 3].map(|()| items.clone());
            shorter.remove(i);
            longer.insert(j, items[i].clone());
            swapped.swap(i, j);
            vec![
                shorter.into(),
                longer.into(),
                swapped.into(),
                items[..items.len() - 1].into(),
                json!([]),
            ]
        }
        Value::Object(object) => {
            let without = |key| {
                object
                    .iter()
                    .filter(|entry| entry.0 != key)
                    .map(|(k, v)| (k.clone(), v.clone()))
                    .collect()
            };
            object.keys().map(without).collect()
        }
    };
    others.push(Value::Null);
    others.into_iter().filter(|other| other != value).unique().collect()
}

/// Each mutant with a description that starts with the place changed.
pub fn mutants(original: &Value) -> Vec<(String, Value)> {
    let (mut dice, mut paths) =
        (Dice(TestRng::from_seed(RngAlgorithm::ChaCha, &[1; 32])), Vec::new());
    places(original, String::new(), &mut dice, &mut paths);
    let is_threshold = |path: &&String| {
        THRESHOLDS.iter().any(|end| path.ends_with(end)) && path.starts_with("/proof")
    };
    let thresholds: Vec<_> = paths.iter().filter(is_threshold).collect();
    let mut mutants = Vec::new();
    for path in &paths {
        for other in replacements(original.pointer(path).unwrap(), &mut dice) {
            let mut mutant = original.clone();
            *mutant.pointer_mut(path).unwrap() = other.clone();
            mutants.push((format!("{path} = {other}"), mutant.clone()));
            for threshold in thresholds.iter().filter(|_| path.starts_with("/proof")) {
                if let Some(value) = mutant.pointer_mut(threshold) {
                    let others = replacements(value, &mut dice);
                    *value = others[dice.below(others.len())].clone();
                    mutants
                        .push((format!("{path} = {other}, {threshold} = {value}"), mutant.clone()));
                }
            }
        }
    }
    mutants
}
