//! The container of an xls file: streams in chains of sectors.
//!
//! `calamine` keeps its own reader private, and the `cfb` crate refuses the unsorted directories that exporters write.

const END_OF_CHAIN: usize = 0xffff_fffe;
/// Larger sector numbers are marks.
const LAST_SECTOR: usize = 0xffff_fff9;
/// Shorter streams lie inside the root's, in sectors of 64 bytes.
const MINI_LIMIT: usize = 4096;
const ENTRY_BYTES: usize = 128;

/// A little-endian number of up to four bytes, as far as the data reach.
pub fn little_endian(data: &[u8], at: usize, size: usize) -> usize {
    data.iter().skip(at).take(size).rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte))
}

fn sector_numbers(data: &[u8]) -> impl Iterator<Item = usize> {
    data.as_chunks().0.iter().map(|&four| u32::from_le_bytes(four) as usize)
}

struct Sectors<'a> {
    data: &'a [u8],
    size: usize,
    /// The sector that follows each.
    next: Vec<usize>,
}

impl<'a> Sectors<'a> {
    /// The last one may be cut short.
    fn get(&self, sector: usize) -> Option<&'a [u8]> {
        self.data.chunks(self.size).nth(sector)
    }

    /// None if the chain leaves the file or runs in a circle.
    fn chain(&self, mut sector: usize, length: usize) -> Option<Vec<u8>> {
        let mut stream = Vec::new();
        while sector != END_OF_CHAIN {
            stream.extend_from_slice(self.get(sector)?);
            if stream.len() > self.data.len() {
                return None;
            } else if stream.len() >= length {
                break;
            }
            sector = *self.next.get(sector)?;
        }
        stream.truncate(length);
        Some(stream)
    }
}

pub struct CompoundFile<'a> {
    sectors: Sectors<'a>,
    directory: Vec<u8>,
    mini_data: Vec<u8>,
    mini_next: Vec<usize>,
}

impl<'a> CompoundFile<'a> {
    /// None if it is damaged.
    pub fn open(bytes: &'a [u8]) -> Option<Self> {
        let field = |at: usize| little_endian(bytes, at, 4);
        let size = [(9, 512), (12, 4096)].into_iter().find(|&(shift, _)| shift == little_endian(bytes, 30, 2))?.1;
        let mut sectors = Sectors { data: bytes.get(size..)?, size, next: Vec::new() };

        // The header lists the first sectors of the table of successors, and a chain of its own lists the rest.
        let mut table: Vec<usize> = sector_numbers(&bytes[76..512]).collect();
        let mut more = field(68);
        while more <= LAST_SECTOR && table.len() <= bytes.len() / 4 {
            table.extend(sector_numbers(sectors.get(more)?));
            more = table.pop()?;
        }
        table.retain(|&sector| sector <= LAST_SECTOR + 2);
        if more <= LAST_SECTOR || table.len() > bytes.len() / size {
            return None;
        }
        for sector in table {
            let successors = sectors.get(sector)?;
            sectors.next.extend(sector_numbers(successors));
        }

        let directory = sectors.chain(field(48), usize::MAX)?;
        let (mut mini_data, mut mini_next) = (Vec::new(), Vec::new());
        if field(64) > 0 {
            mini_data = sectors.chain(little_endian(&directory, 116, 4), little_endian(&directory, 120, 4))?;
            mini_next = sector_numbers(&sectors.chain(field(60), field(64).checked_mul(size)?)?).collect();
        }
        Some(Self { sectors, directory, mini_data, mini_next })
    }

    fn entry(&self, name: &str) -> Option<&[u8; ENTRY_BYTES]> {
        self.directory.as_chunks().0.iter().find(|entry: &&[u8; ENTRY_BYTES]| {
            let units = entry[..64].as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair));
            String::from_utf16_lossy(&units.take_while(|&unit| unit != 0).collect::<Vec<_>>())
                .eq_ignore_ascii_case(name)
        })
    }

    pub fn has(&self, name: &str) -> bool {
        self.entry(name).is_some()
    }

    pub fn stream(&self, name: &str) -> Option<Vec<u8>> {
        let entry = self.entry(name)?;
        let (start, length) = (little_endian(entry, 116, 4), little_endian(entry, 120, 4));
        if length < MINI_LIMIT {
            Sectors { data: &self.mini_data, size: 64, next: self.mini_next.clone() }.chain(start, length)
        } else {
            self.sectors.chain(start, length)
        }
    }
}
