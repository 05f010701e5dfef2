//! Protocol Buffers' wire format, read in place.
//!
//! Generated decoders build a whole message first, so a small block can swell to gigabytes.

/// The bytes end inside a value, or hold an impossible one.
pub struct Malformed;

#[derive(Clone, Copy)]
pub enum Value<'a> {
    Number(u64),
    Bytes(&'a [u8]),
}

/// What is left of a message, or of a packed list of numbers.
#[derive(Clone, Copy, Default)]
pub struct Wire<'a>(pub &'a [u8]);

impl<'a> Wire<'a> {
    #[inline]
    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn number(&mut self) -> Result<u64, Malformed> {
        let mut value = 0;
        for (index, &byte) in self.0.iter().take(10).enumerate() {
            value |= u64::from(byte & 0x7F) << (7 * index);
            if byte < 0x80 {
                self.0 = &self.0[index + 1..];
                return Ok(value);
            }
        }
        Err(Malformed)
    }

    /// Adds the next signed difference to `total`.
    #[inline]
    pub fn step(&mut self, total: &mut i64) -> Result<i64, Malformed> {
        *total = total.wrapping_add(signed(self.number()?));
        Ok(*total)
    }

    /// The next field's number and value.
    #[inline]
    pub fn field(&mut self) -> Result<Option<(u64, Value<'a>)>, Malformed> {
        if self.is_empty() {
            return Ok(None);
        }
        let head = self.number()?;
        let length = match head & 7 {
            0 => return Ok(Some((head >> 3, Value::Number(self.number()?)))),
            1 => 8,
            2 => usize::try_from(self.number()?).map_err(|_| Malformed)?,
            5 => 4,
            _ => return Err(Malformed),
        };
        let (bytes, rest) = self.0.split_at_checked(length).ok_or(Malformed)?;
        self.0 = rest;
        Ok(Some((head >> 3, Value::Bytes(bytes))))
    }
}

#[inline]
pub fn signed(number: u64) -> i64 {
    (number >> 1) as i64 ^ -((number & 1) as i64)
}

/// The inverse of [`Wire::step`].
#[inline]
pub fn write_step(bytes: &mut Vec<u8>, difference: i64) {
    let mut rest = ((difference << 1) ^ (difference >> 63)) as u64;
    while rest >= 0x80 {
        bytes.push(rest as u8 | 0x80);
        rest >>= 7;
    }
    bytes.push(rest as u8);
}
