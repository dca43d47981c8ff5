//! An ICC profile of sRGB, computed from the figures of IEC 61966-2-1, for the output intent of PDF/A.

/// The illuminant of the profile connection space.
const D50: [f64; 3] = [0.964_20, 1.0, 0.824_91];

/// The red, green and blue primaries, adapted to D50.
const PRIMARIES: [[f64; 3]; 3] =
    [[0.436_07, 0.222_49, 0.013_92], [0.385_15, 0.716_87, 0.097_08], [0.142_98, 0.060_64, 0.713_91]];

const HEADER_LENGTH: usize = 128;

/// A display profile of version 2.1.
pub(crate) fn profile() -> Vec<u8> {
    let [red, green, blue] = PRIMARIES.map(xyz_tag);
    let tags: [(&[u8; 4], Vec<u8>); 9] = [
        (b"desc", description(b"sRGB IEC61966-2.1\0")),
        (b"cprt", b"text\0\0\0\0No copyright, use freely\0".to_vec()),
        (b"wtpt", xyz_tag(D50)),
        (b"rXYZ", red),
        (b"gXYZ", green),
        (b"bXYZ", blue),
        (b"rTRC", tone_curve()),
        (b"gTRC", tone_curve()),
        (b"bTRC", tone_curve()),
    ];
    let start = HEADER_LENGTH + 4 + 12 * tags.len();
    let (mut table, mut body) = (length(tags.len()).to_vec(), Vec::new());
    for (signature, data) in &tags {
        table.extend([**signature, length(start + body.len()), length(data.len())].as_flattened());
        body.extend_from_slice(data);
        body.resize(body.len().next_multiple_of(4), 0);
    }
    let mut header = vec![0; HEADER_LENGTH];
    header[..4].copy_from_slice(&length(start + body.len()));
    header[8..24].copy_from_slice(b"\x02\x10\0\0mntrRGB XYZ ");
    header[24..30].copy_from_slice([2026_u16, 1, 1].map(u16::to_be_bytes).as_flattened());
    header[36..40].copy_from_slice(b"acsp");
    header[68..80].copy_from_slice(&xyz(D50));
    [header, table, body].concat()
}

fn length(length: usize) -> [u8; 4] {
    (length as u32).to_be_bytes()
}

fn xyz(color: [f64; 3]) -> Vec<u8> {
    color.map(|value| ((value * 65536.0).round() as u32).to_be_bytes()).concat()
}

fn xyz_tag(color: [f64; 3]) -> Vec<u8> {
    [b"XYZ \0\0\0\0".to_vec(), xyz(color)].concat()
}

fn description(ascii: &[u8]) -> Vec<u8> {
    const NO_UNICODE_OR_SCRIPT_CODE: [u8; 78] = [0; 78];
    [&b"desc\0\0\0\0"[..], &length(ascii.len()), ascii, &NO_UNICODE_OR_SCRIPT_CODE].concat()
}

fn tone_curve() -> Vec<u8> {
    let mut curve = [*b"curv", [0; 4], length(256)].concat();
    for level in 0..=255 {
        let encoded = f64::from(level) / 255.0;
        let linear =
            if encoded <= 0.040_45 { encoded / 12.92 } else { ((encoded + 0.055) / 1.055).powf(2.4) };
        curve.extend(((linear * 65535.0).round() as u16).to_be_bytes());
    }
    curve
}
