//! The reserved words of the script language.

use std::collections::HashMap;
use std::sync::LazyLock;

use jopan_model::Align;

use crate::tree::{Accent, GridKind, Operator};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Keyword {
    Symbol(char),
    /// A name that is set upright, such as `sin`.
    Function(&'static str),
    Command(Command),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Command {
    Over,
    Atop,
    Choose,
    Binom,
    Root,
    Sub,
    Sup,
    LeftSub,
    LeftSup,
    Left,
    Right,
    Big,
    Operator(Operator),
    Relation,
    Grid(GridKind),
    /// A matrix between two delimiters.
    Matrix(char, char),
    Column(Align),
    LongDivision,
    Accent(Accent),
    Not,
    Frame,
    Color,
    Roman,
    Italic,
    Bold,
}

/// No reserved word is longer.
pub(crate) const LONGEST: usize = 14;

/// The longest reserved word that `letters`, which are ASCII, begin with, and its length.
pub(crate) fn leading(letters: &str) -> Option<(Keyword, usize)> {
    // These begin too many ordinary words to be split off.
    if let Some(name) = ["if", "for", "and", "or"].into_iter().find(|&name| name == letters) {
        return Some((Keyword::Function(name), name.len()));
    }
    if letters.len() < 2 {
        return None;
    }
    let letters = letters.get(..letters.len().min(LONGEST))?;
    let lower = letters.to_ascii_lowercase();
    (2..=letters.len())
        .rev()
        .find_map(|length| Some((keyword(letters.get(..length)?, lower.get(..length)?)?, length)))
}

fn keyword(word: &str, lower: &str) -> Option<Keyword> {
    if let Some(name) = ["lim", "Lim"].into_iter().find(|&name| name == word) {
        return Some(Keyword::Command(Command::Operator(Operator::Limit(name))));
    }
    (FUNCTIONS.iter().find(|&&name| name == word).map(|name| Keyword::Function(name)))
        .or_else(|| SYMBOLS.get(word).or_else(|| SYMBOLS.get(lower)).copied().map(Keyword::Symbol))
        .or_else(|| command(lower).map(Keyword::Command))
}

static SYMBOLS: LazyLock<HashMap<&str, char>> = LazyLock::new(|| {
    include_str!("../data/symbols.txt")
        .lines()
        .filter(|line| !line.starts_with("//"))
        .filter_map(|line| Some((line.chars().next()?, line.split(' ').skip(1))))
        .flat_map(|(symbol, names)| names.map(move |name| (name, symbol)))
        .collect()
});

const FUNCTIONS: &[&str] = &[
    "sin", "cos", "tan", "cot", "sec", "csc", "cosec", "sinh", "cosh", "tanh", "coth", "sech", "csch",
    "arcsin", "arccos", "arctan", "asin", "acos", "atan", "log", "ln", "lg", "exp", "Exp", "max", "min",
    "det", "gcd", "lcm", "mod", "arg", "deg", "dim", "hom", "ker", "Pr",
];

fn command(name: &str) -> Option<Command> {
    Some(match name {
        "over" => Command::Over,
        "atop" => Command::Atop,
        "choose" => Command::Choose,
        "binom" => Command::Binom,
        "sqrt" | "root" => Command::Root,
        "sub" => Command::Sub,
        "sup" => Command::Sup,
        "lsub" => Command::LeftSub,
        "lsup" => Command::LeftSup,
        "left" => Command::Left,
        "right" => Command::Right,
        "bigg" => Command::Big,
        "rel" | "buildrel" => Command::Relation,
        "eqalign" => Command::Grid(GridKind::Lines),
        "cases" => Command::Grid(GridKind::Cases),
        "matrix" | "pile" => Command::Grid(GridKind::Matrix(Align::Center)),
        "lpile" => Command::Grid(GridKind::Matrix(Align::Start)),
        "rpile" => Command::Grid(GridKind::Matrix(Align::End)),
        "ladder" => Command::Grid(GridKind::Ladder),
        "sladder" => Command::Grid(GridKind::RemainderLadder),
        "pmatrix" => Command::Matrix('(', ')'),
        "bmatrix" => Command::Matrix('[', ']'),
        "dmatrix" => Command::Matrix('|', '|'),
        "col" => Command::Column(Align::Center),
        "lcol" => Command::Column(Align::Start),
        "rcol" => Command::Column(Align::End),
        "longdiv" => Command::LongDivision,
        "not" => Command::Not,
        "box" => Command::Frame,
        "color" => Command::Color,
        "rm" => Command::Roman,
        "it" => Command::Italic,
        "bold" => Command::Bold,
        _ => return accent(name).map(Command::Accent).or_else(|| operator(name).map(Command::Operator)),
    })
}

fn accent(name: &str) -> Option<Accent> {
    Some(match name {
        "acute" => Accent::Mark('\u{301}'),
        "grave" => Accent::Mark('\u{300}'),
        "dot" => Accent::Mark('\u{307}'),
        "ddot" => Accent::Mark('\u{308}'),
        "hat" => Accent::Wide('\u{302}'),
        "check" => Accent::Wide('\u{30C}'),
        "tilde" => Accent::Wide('\u{303}'),
        "arch" => Accent::Spanning('⏜'),
        "vec" => Accent::Spanning('\u{20D7}'),
        "dyad" => Accent::Spanning('\u{20E1}'),
        "bar" | "overline" => Accent::Overline,
        "under" | "underline" => Accent::Underline,
        _ => return None,
    })
}

fn operator(name: &str) -> Option<Operator> {
    Some(match name {
        "int" | "integral" => Operator::Integral('∫'),
        "dint" => Operator::Integral('∬'),
        "tint" => Operator::Integral('∭'),
        "oint" => Operator::Integral('∮'),
        "odint" => Operator::Integral('∯'),
        "otint" => Operator::Integral('∰'),
        "sum" => Operator::Large('∑'),
        "prod" => Operator::Large('∏'),
        "coprod" => Operator::Large('∐'),
        "union" | "bigcup" => Operator::Large('⋃'),
        "inter" | "bigcap" => Operator::Large('⋂'),
        "bigsqcup" => Operator::Large('⨆'),
        "bigsqcap" => Operator::Large('⨅'),
        "bigoplus" => Operator::Large('⨁'),
        "bigominus" => Operator::Large('⊖'),
        "bigotimes" => Operator::Large('⨂'),
        "bigodiv" | "bigoslash" => Operator::Large('⊘'),
        "bigodot" => Operator::Large('⨀'),
        "biguplus" => Operator::Large('⨄'),
        "bigwedge" => Operator::Large('⋀'),
        "bigvee" => Operator::Large('⋁'),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_symbol_is_found_by_each_of_its_names() {
        for (name, &symbol) in SYMBOLS.iter() {
            assert_eq!(leading(name), Some((Keyword::Symbol(symbol), name.len())), "{name}");
            assert_eq!(command(name), None, "{name}");
        }
    }
}
