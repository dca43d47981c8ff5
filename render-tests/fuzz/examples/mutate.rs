//! Reads, typesets and paints seeded mutations of documents, under the default limits:
//! `mutate FIRST..END OUT DOCUMENTS...`.
//!
//! A mutant that panics, hangs or takes too much memory is left in `OUT`, and the exit status is 1.

use std::collections::BTreeMap;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{fs, thread};

use fastrand::Rng;
use jopan_fuzz::document::{self, Sample};
use jopan_fuzz::{mutation, parts};
use jopan_model::Limits;
use jopan_read::{Format, ReadError};

const USAGE: &str = "usage: mutate FIRST..END OUT DOCUMENTS...";
const LARGEST_DOCUMENT: u64 = 256 << 10;
const MOST_INFLATED: usize = 1 << 20;
const PAGES: usize = 8;
const MOST_TIME: Duration = Duration::from_secs(30);
const MOST_MEGABYTES: u64 = 1000;

/// The share of each format. Real documents are nearly all of the first two.
const FORMATS: [Format; 8] = {
    use Format::{Hwp3, Hwp5, Hwpml, Hwpx};
    [Hwp5, Hwpx, Hwp5, Hwpx, Hwp5, Hwpx, Hwp3, Hwpml]
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Painted,
    Refused,
    OverLimit,
    Panic,
    Hang,
    TooMuchMemory,
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let (seeds, out) = (arguments.next().ok_or(USAGE)?, PathBuf::from(arguments.next().ok_or(USAGE)?));
    let (first, end) = seeds.split_once("..").ok_or(USAGE)?;
    let mut samples = Vec::new();
    for folder in arguments {
        samples.extend(document::samples(Path::new(&folder), LARGEST_DOCUMENT)?);
    }
    samples.retain(|sample| sample.parts.iter().map(|part| part.bytes.len()).sum::<usize>() <= MOST_INFLATED);
    fs::create_dir_all(&out)?;

    let mut counts = BTreeMap::new();
    let mut slowest = (Duration::ZERO, 0);
    for seed in first.parse::<u64>()?..end.parse()? {
        let (sample, file) = mutant(&samples, seed).ok_or("found no document")?;
        // Written first, because a stack overflow leaves no chance afterwards.
        let path = out.join(format!("{seed}.{}", document::name(sample.format)));
        fs::write(&path, &file)?;
        let start = Instant::now();
        let outcome = watch(file);
        slowest = slowest.max((start.elapsed(), seed));
        *counts.entry((document::name(sample.format), outcome)).or_insert(0) += 1;
        if outcome < Outcome::Panic {
            fs::remove_file(path)?;
            continue;
        }
        println!("{outcome:?}: {}, from {}", path.display(), sample.path.display());
        // Only the end of the process stops the work.
        if outcome != Outcome::Panic {
            break;
        }
    }
    for ((format, outcome), count) in &counts {
        println!("{count:>7} {format} {outcome:?}");
    }
    println!("{} documents; slowest: seed {}, {:.2?}", samples.len(), slowest.1, slowest.0);
    println!("peak memory: {}", peak_megabytes().map_or("unknown".into(), |peak| format!("{peak} MB")));
    Ok(u8::from(counts.keys().any(|(_, outcome)| *outcome >= Outcome::Panic)).into())
}

/// One in four is changed in the bytes of the file, and the others in the inflated content.
fn mutant(samples: &[Sample], seed: u64) -> Option<(&Sample, Vec<u8>)> {
    let random = &mut Rng::with_seed(seed);
    let format = random.choice(FORMATS)?;
    let of_format: Vec<_> = samples.iter().filter(|sample| sample.format == format).collect();
    let sample = random.choice(of_format).or_else(|| random.choice(samples))?;
    if !sample.parts.is_empty() && random.u8(..4) != 0 {
        let mut input = parts::join(&sample.parts);
        mutation::repeat(parts::mutate, &mut input, random);
        if let Some(file) = parts::pack(sample.format, &input) {
            return Some((sample, file));
        }
    }
    let mut file = sample.file.clone();
    mutation::repeat(mutation::bytes, &mut file, random);
    Some((sample, file))
}

/// Works on a thread with the default size of stack, as the library's callers do.
fn watch(file: Vec<u8>) -> Outcome {
    let (sender, receiver) = mpsc::channel();
    let start = Instant::now();
    thread::spawn(move || sender.send(document::paint(&file, Limits::default(), PAGES)));
    loop {
        return match receiver.recv_timeout(Duration::from_millis(100)) {
            _ if peak_megabytes() > Some(MOST_MEGABYTES) => Outcome::TooMuchMemory,
            Ok(Ok(())) => Outcome::Painted,
            Ok(Err(ReadError::Limit(_))) => Outcome::OverLimit,
            Ok(Err(_)) => Outcome::Refused,
            Err(RecvTimeoutError::Disconnected) => Outcome::Panic,
            Err(RecvTimeoutError::Timeout) if start.elapsed() > MOST_TIME => Outcome::Hang,
            Err(RecvTimeoutError::Timeout) => continue,
        };
    }
}

/// Known on Linux only.
fn peak_megabytes() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: u64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024 / 1_000_000)
}
