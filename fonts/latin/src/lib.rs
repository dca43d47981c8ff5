//! Faces with the proportions of Arial, Times, Courier and Palatino: regular, bold, italic and bold italic.
//!
//! This crate is internal to [jopan](https://docs.rs/jopan) and changes without notice.

#![no_std]

pub static ARIMO: [&[u8]; 4] = [
    include_bytes!("../data/Arimo-Regular.ttf"),
    include_bytes!("../data/Arimo-Bold.ttf"),
    include_bytes!("../data/Arimo-Italic.ttf"),
    include_bytes!("../data/Arimo-BoldItalic.ttf"),
];

pub static COUSINE: [&[u8]; 4] = [
    include_bytes!("../data/Cousine-Regular.ttf"),
    include_bytes!("../data/Cousine-Bold.ttf"),
    include_bytes!("../data/Cousine-Italic.ttf"),
    include_bytes!("../data/Cousine-BoldItalic.ttf"),
];

pub static TINOS: [&[u8]; 4] = [
    include_bytes!("../data/Tinos-Regular.ttf"),
    include_bytes!("../data/Tinos-Bold.ttf"),
    include_bytes!("../data/Tinos-Italic.ttf"),
    include_bytes!("../data/Tinos-BoldItalic.ttf"),
];

pub static PAGELLA: [&[u8]; 4] = [
    include_bytes!("../data/texgyrepagella-regular.otf"),
    include_bytes!("../data/texgyrepagella-bold.otf"),
    include_bytes!("../data/texgyrepagella-italic.otf"),
    include_bytes!("../data/texgyrepagella-bolditalic.otf"),
];
