//! Just enough of a PDF reader to look at the objects of our own files. It finds them as a viewer does,
//! through the cross-reference stream.

use std::io::Read;

pub struct Object {
    /// A character for each byte.
    pub text: String,
    pub stream: Vec<u8>,
}

/// The objects by number.
pub struct Reader(pub Vec<Object>);

fn latin1(bytes: &[u8]) -> String {
    bytes.iter().map(|&byte| char::from(byte)).collect()
}

/// The whole numbers that follow `key`, up to the next name.
pub fn numbers(text: &str, key: &str) -> Vec<usize> {
    let after = text.split_once(key).unwrap_or_else(|| panic!("no {key} in {text}")).1;
    let value = after.split('/').next().unwrap().replace(" 0 R", " ");
    value
        .split(|character: char| !character.is_ascii_digit())
        .filter_map(|digits| digits.parse().ok())
        .collect()
}

fn stream_at(file: &[u8], offset: usize) -> Object {
    let start = offset + file[offset..].windows(8).position(|bytes| bytes == b"\nstream\n").unwrap();
    let text = latin1(&file[offset..start]);
    let mut stream = file[start + 8..][..numbers(&text, "/Length ")[0]].to_vec();
    if text.contains("FlateDecode") {
        flate2::read::ZlibDecoder::new(&std::mem::take(&mut stream)[..]).read_to_end(&mut stream).unwrap();
    }
    Object { text, stream }
}

impl Reader {
    pub fn new(file: &[u8]) -> Self {
        let table = stream_at(file, numbers(&latin1(&file[file.len() - 30..]), "startxref")[0]);
        let mut row = [0_u8; 8];
        let objects = table.stream.chunks(9).map(|differences| {
            row = std::array::from_fn(|column| row[column].wrapping_add(differences[column + 1]));
            let (location, index) = (
                (u64::from_be_bytes(row) << 8 >> 24) as usize,
                usize::from(row[6]) << 8 | usize::from(row[7]),
            );
            match row[0] {
                1 => (stream_at(file, location), None),
                2 => (Object { text: String::new(), stream: Vec::new() }, Some((location, index))),
                _ => (Object { text: String::new(), stream: Vec::new() }, None),
            }
        });
        let (mut objects, places): (Vec<_>, Vec<_>) = objects.unzip();
        for (number, place) in places.into_iter().enumerate() {
            let Some((pack, index)) = place else { continue };
            let (header, bodies) = objects[pack].stream.split_at(numbers(&objects[pack].text, "/First")[0]);
            let header = numbers(&latin1(header), "");
            assert_eq!(header[2 * index], number);
            let end = header.get(2 * index + 3).copied().unwrap_or(bodies.len());
            objects[number].text = latin1(&bodies[header[2 * index + 1]..end]);
        }
        Self(objects)
    }

    pub fn all(&self, part: &str) -> Vec<&Object> {
        self.0.iter().filter(|object| object.text.contains(part)).collect()
    }

    pub fn follow(&self, object: &Object, key: &str) -> &Object {
        &self.0[numbers(&object.text, key)[0]]
    }

    pub fn pages(&self) -> Vec<&Object> {
        numbers(&self.all("/Kids")[0].text, "/Kids").into_iter().map(|number| &self.0[number]).collect()
    }

    pub fn content(&self, page: &Object) -> String {
        latin1(&self.follow(page, "/Contents").stream)
    }

    /// What a viewer copies from a page: each code through the ToUnicode map of its font.
    pub fn text(&self, page: &Object) -> String {
        let content = self.content(page);
        let (mut characters, mut units) = (content.chars(), Vec::new());
        let (mut operands, mut map) = (String::new(), String::new());
        while let Some(character) = characters.next() {
            operands.push(character);
            if operands.ends_with("Tf") {
                let name = operands.rsplit('/').next().unwrap().split(' ').next().unwrap();
                map = latin1(&self.follow(self.follow(page, &format!("/{name} ")), "/ToUnicode").stream);
            } else if character == '(' {
                for code in string(&mut characters).chunks(2) {
                    let pairs = map.split_once("beginbfchar").unwrap().1;
                    let hex = pairs.split_once(&format!("\n<{:02X}{:02X}> <", code[0], code[1])).unwrap().1;
                    let hex = hex.split('>').next().unwrap();
                    units.extend(
                        (0..hex.len())
                            .step_by(4)
                            .map(|at| u16::from_str_radix(&hex[at..at + 4], 16).unwrap()),
                    );
                }
            }
        }
        String::from_utf16(&units).unwrap()
    }

    /// The structure below an element, such as `L(LI(LBody))`.
    pub fn structure(&self, element: &Object) -> String {
        let name: String = element
            .text
            .split_once("/S/")
            .unwrap()
            .1
            .chars()
            .take_while(char::is_ascii_alphanumeric)
            .collect();
        let kids = element.text.split_once("/K[").unwrap().1.split("<<").next().unwrap();
        let references = kids.rsplit_once(" 0 R").map_or("", |(references, _)| references).split(" 0 R");
        let numbers = references.filter_map(|before| before.rsplit(' ').next()?.parse::<usize>().ok());
        let kids: Vec<_> = numbers.map(|number| self.structure(&self.0[number])).collect();
        if kids.is_empty() { name } else { format!("{name}({})", kids.join(" ")) }
    }
}

fn string(characters: &mut impl Iterator<Item = char>) -> Vec<u8> {
    let mut bytes = Vec::new();
    loop {
        match characters.next().unwrap() {
            ')' => return bytes,
            '\\' => bytes.push(
                characters.next().map(|escaped| if escaped == 'r' { b'\r' } else { escaped as u8 }).unwrap(),
            ),
            other => bytes.push(other as u8),
        }
    }
}
