//! HWP 5: a compound file whose streams are deflated runs of records.

mod body;
mod cipher;
mod control;
mod doc_info;
mod drawing;
mod fill;
mod form;
mod object;
mod opening;
mod parameters;
mod picture;
mod records;
mod section;
mod shapes;
mod streams;
mod summary;
mod table;
#[cfg(test)]
mod tests;

use std::sync::{Arc, Mutex};

use jopan_model::{Binary, Document, Lazy, LoadError, LoadResult, Section, Warning, WarningKind};

use self::doc_info::{BinaryItem, Catalog, DocInfo};
use self::streams::{Data, SectionStreams, Streams};
use crate::budget::Budget;
use crate::{Format, Opened, ReadError, ReadOptions};

pub(crate) fn read(bytes: Arc<[u8]>, options: &ReadOptions) -> Result<Opened, ReadError> {
    let streams = Arc::new(Streams::open(bytes, options)?);
    let mut warnings = Vec::new();
    let info = match streams.doc_info()? {
        Some(data) => DocInfo::parse(&data.bytes, data.complete, &streams.budget)?,
        None => DocInfo::default(),
    };
    if !info.complete {
        warnings.push(damaged("the document's styles are missing or cut short, and defaults stand in"));
    }

    let (sections, opening) = sections(&streams, info.catalog(), info.section_count, &mut warnings)?;
    let binaries = info.binaries.into_iter().map(|item| binary(&streams, item)).collect();
    let metadata = streams.summary().map(|data| summary::metadata(&data)).unwrap_or_default();
    let DocInfo { settings, styles, .. } = info;
    let document = Document { metadata, settings, styles, sections, opening, binaries, warnings };
    Ok(Opened {
        document,
        format: Format::Hwp5,
        signed: streams.is_signed(),
        other_text: streams.other_text(),
    })
}

/// The sections, and the opening of the first.
fn sections(
    streams: &Arc<Streams>,
    catalog: Catalog,
    announced: usize,
    warnings: &mut Vec<Warning>,
) -> Result<(Vec<Lazy<Section>>, Option<Section>), ReadError> {
    let found = streams.sections();
    streams.budget.spend(found.len() * size_of::<Lazy<Section>>())?;
    let first = found.values().next().ok_or_else(|| ReadError::damaged("the body text is missing"))?;
    if found.len() < announced {
        warnings.push(damaged(format!("only {} of {announced} sections are in the file", found.len())));
    }
    // A limit that this passes is passed again when the section is read.
    let mut first = streams.section(first.shown).ok().map(Data::into_owned);
    let opening = first.as_ref().and_then(|data| opening(&data.bytes, catalog, &streams.budget));
    let lazy = |(index, place): (u32, _)| {
        let (streams, inflated) = (Arc::clone(streams), Mutex::new(first.take()));
        Lazy::new(move || {
            let inflated = inflated.lock().ok().and_then(|mut inflated| inflated.take());
            section(&streams, place, inflated, u64::from(index) + 1, catalog)
        })
    };
    let sections: Vec<_> = found.into_iter().map(lazy).collect();
    let is_damaged = |section: &Lazy<Section>| matches!(section.get(), Err(LoadError::Damaged(_)));
    if !warnings.is_empty() && sections.iter().all(is_damaged) {
        return Err(ReadError::damaged("none of the body text can be read"));
    }
    Ok((sections, opening))
}

/// It has a budget of its own, since its paragraphs count when the whole section is read.
fn opening(stream: &[u8], catalog: Catalog, budget: &Budget) -> Option<Section> {
    let budget = Budget::new(budget.limits.clone());
    let loaded = body::section(opening::records(stream)?, true, 1, catalog, &budget).ok()?;
    let mut section = Some(loaded.value).filter(|_| loaded.warnings.is_empty())?;
    // A tracked deletion may join the next paragraph to it.
    section.paragraphs.pop();
    Some(section)
}

/// `inflated` is the shown stream, if that is at hand.
fn section(
    streams: &Streams,
    place: SectionStreams,
    inflated: Option<Data>,
    number: u64,
    catalog: Catalog,
) -> LoadResult<Section> {
    let read = |data: Data| body::section(&data.bytes, data.complete, number, catalog, &streams.budget);
    match (read(inflated.map_or_else(|| streams.section(place.shown), Ok)?), place.stand_in) {
        (Err(LoadError::Damaged(_)), Some(stand_in)) => {
            let mut loaded = read(streams.section(stand_in)?)?;
            let message =
                format!("the tracked text of section {number} cannot be read, and its copy may lack parts");
            loaded.warnings.push(damaged(message));
            Ok(loaded)
        }
        (result, _) => result,
    }
}

fn binary(streams: &Arc<Streams>, item: BinaryItem) -> Binary {
    match item {
        BinaryItem::Linked(path) => Binary::Linked(path),
        BinaryItem::Stored { number, deflated } => {
            let streams = Arc::clone(streams);
            Binary::Embedded(Lazy::new(move || streams.binary(number, deflated)))
        }
    }
}

fn damaged(message: impl Into<String>) -> Warning {
    Warning::new(WarningKind::Damaged, message)
}
