//! Reads ZIP archives.

use flate2::CrcReader;
use flate2::read::DeflateDecoder;
use rawzip::{CompressionMethod, FileReader, RECOMMENDED_BUFFER_SIZE, ZipArchive, ZipArchiveEntryWayfinder};
use std::fs::File;
use std::io::{self, Read};

pub const MOST_FILES: usize = 100_000;

/// No system unpacks a longer path, and keeping such names would only cost memory.
const MOST_PATH_BYTES: usize = 1024;

pub type Bytes<'a> = Box<dyn Read + Send + 'a>;

pub struct Archive(ZipArchive<FileReader>);

/// A file in an archive.
pub struct Entry {
    /// Empty at the top, and otherwise such as `/feed/2027`.
    pub folder: String,
    pub name: String,
    /// Unpacked.
    pub bytes: u64,
    wayfinder: ZipArchiveEntryWayfinder,
    method: CompressionMethod,
    crc: u32,
    is_encrypted: bool,
}

#[derive(Debug)]
pub enum ArchiveFault {
    /// With the words of the decoder that found it.
    Damaged(String),
    UnknownPacking(String),
    Encrypted,
    TooManyFiles,
}

impl ArchiveFault {
    pub fn damaged(error: impl ToString) -> ArchiveFault {
        ArchiveFault::Damaged(error.to_string())
    }
}

/// By a file's first eight bytes.
pub fn is_archive(head: &[u8]) -> bool {
    // A program that can span disks may put a mark first, even if one was enough.
    let start = head.strip_prefix(b"PK00").or(head.strip_prefix(b"PK\x07\x08")).unwrap_or(head);
    start.starts_with(b"PK\x03\x04") || start.starts_with(b"PK\x05\x06")
}

impl Archive {
    /// With its files, less the hidden ones that a Mac adds beside each.
    pub fn open(file: File) -> Result<(Archive, Vec<Entry>), ArchiveFault> {
        let mut buffer = vec![0; RECOMMENDED_BUFFER_SIZE];
        let archive = ZipArchive::from_file(file, &mut buffer).map_err(ArchiveFault::damaged)?;
        let (mut records, mut entries, mut count) = (archive.entries(&mut buffer), Vec::new(), 0);
        while let Some(record) = records.next_entry().map_err(ArchiveFault::damaged)? {
            count += 1;
            if count > MOST_FILES {
                return Err(ArchiveFault::TooManyFiles);
            }
            let path =
                format!("/{}", String::from_utf8_lossy(record.file_path().as_ref()).replace('\\', "/"));
            let (folder, name) = path.rsplit_once('/').unwrap_or_default();
            if folder.contains("__MACOSX") || name.starts_with("._") || path.len() > MOST_PATH_BYTES {
                continue;
            }
            entries.push(Entry {
                folder: folder.to_owned(),
                name: name.to_owned(),
                bytes: record.uncompressed_size_hint(),
                wayfinder: record.wayfinder(),
                method: record.compression_method(),
                crc: record.crc32(),
                is_encrypted: record.flags().is_encrypted(),
            });
        }
        Ok((Archive(archive), entries))
    }

    /// Reading them fails unless they have the stated size and checksum.
    pub fn unpack(&self, entry: &Entry) -> Result<Bytes<'_>, ArchiveFault> {
        if entry.is_encrypted {
            return Err(ArchiveFault::Encrypted);
        }
        let packed = self.0.get_entry(entry.wayfinder).map_err(ArchiveFault::damaged)?.reader();
        let unpacked: Bytes = match entry.method {
            CompressionMethod::STORE => Box::new(packed),
            CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(packed)),
            other => return Err(ArchiveFault::UnknownPacking(other.to_string())),
        };
        Ok(Box::new(Checked { input: CrcReader::new(unpacked), crc: entry.crc, bytes_left: entry.bytes }))
    }
}

/// Holds a file to its stated size and checksum, with the inflater's own quick CRC.
struct Checked<'a> {
    input: CrcReader<Bytes<'a>>,
    crc: u32,
    bytes_left: u64,
}

impl Read for Checked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let wrong = || io::Error::other("a file does not have its stated size and checksum");
        let count = self.input.read(buffer)?;
        self.bytes_left = self.bytes_left.checked_sub(count as u64).ok_or_else(wrong)?;
        let is_at_the_end = count == 0 && !buffer.is_empty();
        if is_at_the_end && (self.bytes_left > 0 || self.input.crc().sum() != self.crc) {
            return Err(wrong());
        }
        Ok(count)
    }
}
