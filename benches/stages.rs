//! Times each stage of rendering by itself, and all of them together.
//!
//! `cargo bench -p benches` runs on documents that are made here. `BENCH_FILES=a.hwp:b.hwpx` runs on those files
//! instead. Throughput is in pages.

mod pixels;

use std::sync::Arc;
use std::time::Duration;
use std::{env, fs};

use criterion::{BatchSize, Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use jopan::{Engine, ImageFormat, PdfOptions, Resolution, TextFormat, TextOptions};
use jopan_display::{Backend, Page};
use jopan_fonts::{FontLibrary, FontSet};
use jopan_model::{Document, Limits};
use jopan_typeset::{Options, PageLayout, Typesetter};
use render_tests::{Node, doc, p, picture, quarters, sample, table, words};

fn documents() -> Vec<(String, Arc<[u8]>)> {
    if let Some(paths) = env::var_os("BENCH_FILES") {
        let load = |path: std::path::PathBuf| {
            let bytes = fs::read(&path).unwrap_or_else(|cause| panic!("{}: {cause}", path.display()));
            (path.file_name().unwrap_or_default().display().to_string(), bytes.into())
        };
        return env::split_paths(&paths).map(load).collect();
    }
    let on_a4 = |content: Vec<Node>| doc(content).paper(595.28, 841.88).margins(70);
    let prose = (0..200).map(|index| p(words(20 + index % 50))).collect();
    let cells: Vec<_> = (0..2000).map(|index| format!("{index} {}", words(index % 5))).collect();
    let beside = |index| p((picture(quarters(), 90, 60).float("SQUARE", index % 4 * 100, 0), words(90)));
    let made = [
        ("sample", sample()),
        ("prose", on_a4(prose)),
        ("table", on_a4(vec![table(&[90; 5], cells).float("TOP_AND_BOTTOM", 0, 0)])),
        ("pictures", on_a4((0..60).map(beside).collect())),
    ];
    made.into_iter().map(|(name, document)| (name.into(), document.hwpx().into())).collect()
}

/// Reads every section, which is otherwise put off until it is typeset.
fn read(file: &Arc<[u8]>) -> Document {
    let document = jopan_read::read(file.clone(), &Default::default()).expect("the file opens").document;
    for section in &document.sections {
        section.get().expect("the section is sound");
    }
    document
}

fn typeset<'a>(document: &'a Document, fonts: &'a FontSet, reflow: bool) -> Vec<PageLayout<'a>> {
    let mut typesetter = Typesetter::new(document, fonts, Options { reflow, ..Options::default() });
    std::iter::from_fn(|| typesetter.next_page().expect("no limit is reached")).collect()
}

fn paint(layouts: &[PageLayout<'_>]) -> Vec<Page> {
    layouts.iter().map(|layout| layout.paint().expect("no limit is reached").0).collect()
}

fn stages(criterion: &mut Criterion) {
    let library = Arc::new(FontLibrary::built_in());
    let new_fonts = || FontSet::new(library.clone());
    for (name, file) in documents() {
        let (document, fonts) = (read(&file), new_fonts());
        let layouts = typeset(&document, &fonts, false);
        let pages = paint(&layouts);

        let mut group = criterion.benchmark_group(name);
        group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(pages.len() as u64));
        group.bench_function("read", |timer| timer.iter(|| read(&file)));
        for (stage, reflow) in [("typeset", false), ("reflow", true)] {
            let run = |fonts: &mut FontSet| typeset(&document, fonts, reflow).len();
            group.bench_function(stage, |timer| {
                timer.iter_batched_ref(new_fonts, run, BatchSize::PerIteration)
            });
        }
        group.bench_function("paint", |timer| timer.iter(|| paint(&layouts)));
        let limits = Limits::default();
        let pdf = || jopan_pdf::Pdf::default().to_bytes(&|index| Ok(pages.get(index).cloned()), &limits);
        group.bench_function("pdf", |timer| timer.iter(|| pdf().expect("the pages are written")));
        let write = |backend: &dyn Backend| {
            pages.iter().for_each(|page| _ = backend.render(page, &limits).expect("the page is written"));
        };
        group.bench_function("svg", |timer| timer.iter(|| write(&jopan_svg::Svg::default())));
        group.bench_function("png", |timer| timer.iter(|| write(&jopan_raster::Raster::default())));
        pixels::beside_packages(&mut group, &pages);

        let engine = Engine::new();
        let pdf = || engine.open(file.clone())?.to_pdf(&PdfOptions::default());
        group.bench_function("file to pdf", |timer| timer.iter(|| pdf().expect("the file renders")));
        for (stage, format) in [
            ("file to txt", TextFormat::Plain),
            ("file to md", TextFormat::Markdown),
            ("file to json", TextFormat::Json),
        ] {
            let text = || engine.open(file.clone())?.to_text(&TextOptions::default().format(format));
            group.bench_function(stage, |timer| timer.iter(|| text().expect("the file renders")));
        }
        let thumbnail =
            || engine.open(file.clone())?.page(1)?.to_image(Resolution::Fit(256), ImageFormat::Png);
        group.throughput(Throughput::Elements(1));
        group.bench_function("file to thumbnail", |timer| {
            timer.iter(|| thumbnail().expect("the file renders"))
        });
        group.finish();
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(20)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2));
    targets = stages
}
criterion_main!(benches);
