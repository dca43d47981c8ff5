//! Finding the documents of a batch, and giving each a name of its own.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::failure::{Failure, Result};
use crate::input::has_document_extension;

pub struct Task {
    /// As the user would write it.
    pub input: PathBuf,
    /// The input's place in the tree.
    pub place: PathBuf,
    /// The output's path within the output folder, without page number and extension.
    pub stem: PathBuf,
    /// Why this folder could not be searched, or this link followed.
    pub obstacle: Option<String>,
}

/// The tree starts at the deepest folder that holds all the inputs, so that no two have the same place in it.
pub fn tasks(inputs: &[PathBuf]) -> Result<Vec<Task>> {
    let located = inputs.iter().map(|input| locate(input)).collect::<Result<Vec<_>>>()?;
    let folders = located.iter().filter_map(|path| if path.is_dir() { Some(&**path) } else { path.parent() });
    let root = folders.reduce(common_folder).unwrap_or(Path::new(""));

    let mut tasks = Vec::new();
    for (input, located) in inputs.iter().zip(&located) {
        for (path, obstacle) in documents(input) {
            let within = path.strip_prefix(input).unwrap_or(&path);
            let parts = located.components().skip(root.components().count()).chain(within.components());
            // Inputs on several drives share no root, and what is left of a path must not be absolute.
            let place = parts.filter(|part| matches!(part, std::path::Component::Normal(_))).collect();
            tasks.push(Task { input: path, place, stem: PathBuf::new(), obstacle });
        }
    }
    tasks.sort_by(|task, other| task.place.cmp(&other.place));
    tasks.dedup_by(|task, other| task.place == other.place);
    name_outputs(&mut tasks);
    Ok(tasks)
}

/// The absolute path without `..`. A link to a file keeps its own name and place.
fn locate(input: &Path) -> Result<PathBuf> {
    let located = std::path::absolute(input).and_then(|path| {
        fs::symlink_metadata(&path)?;
        match (path.parent(), path.file_name()) {
            (Some(folder), Some(name)) => Ok(fs::canonicalize(folder)?.join(name)),
            _ => fs::canonicalize(path),
        }
    });
    located.map_err(|cause| Failure::cannot("read", input.display(), cause))
}

fn common_folder<'a>(one: &'a Path, other: &'a Path) -> &'a Path {
    one.ancestors().find(|folder| other.starts_with(folder)).unwrap_or(Path::new(""))
}

/// A file that is named outright is a document whatever its extension.
fn documents(input: &Path) -> impl Iterator<Item = (PathBuf, Option<String>)> {
    WalkDir::new(input).follow_links(true).into_iter().filter_map(move |entry| match entry {
        Ok(entry) => {
            let is_wanted = entry.depth() == 0 || has_document_extension(entry.path());
            (is_wanted && !entry.file_type().is_dir()).then(|| (entry.into_path(), None))
        }
        Err(error) => {
            // A link that leads back up has no cause, and holds nothing new.
            let (path, cause) = (error.path().unwrap_or(input), error.io_error()?);
            let is_loss =
                error.depth() == 0 || has_document_extension(path) || !path.is_symlink() || path.is_dir();
            is_loss.then(|| (path.into(), Some(cause.to_string())))
        }
    })
}

/// `a.hwp` gives `a`. Beside `a.hwpx`, both keep their extensions, and what still clashes gets a number.
fn name_outputs(tasks: &mut [Task]) {
    // The output folder may not tell capitals from small letters.
    let key = |path: &Path| path.to_string_lossy().to_lowercase();
    let mut claims = HashMap::<_, usize>::new();
    for task in &*tasks {
        *claims.entry(key(&task.place.with_extension(""))).or_default() += 1;
    }
    let mut taken = HashSet::new();
    for task in tasks {
        let short = task.place.with_extension("");
        let wanted =
            if claims[&key(&short)] == 1 && short.file_name().is_some() { &short } else { &task.place };
        task.stem.clone_from(wanted);
        let mut number = 1;
        while !taken.insert(key(&task.stem)) {
            number += 1;
            task.stem = wanted.with_added_extension(number.to_string());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_documents_get_the_same_name() {
        let task =
            |place: &str| Task { input: place.into(), place: place.into(), stem: "".into(), obstacle: None };
        let mut tasks = ["A.hwp", "a.hwp", "a.hwp.hwpx", "a.hwpx", "b/a.hwp", "v1.2.hwp"].map(task);
        name_outputs(&mut tasks);
        let expected = ["A.hwp", "a.hwp.2", "a.hwp.3", "a.hwpx", "b/a", "v1.2"];
        assert_eq!(tasks.map(|task| task.stem), expected.map(PathBuf::from));
    }
}
