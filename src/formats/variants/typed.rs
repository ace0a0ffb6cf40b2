//! BCF's typed values.

/// A typed vector.
#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    pub(super) kind: u8,
    pub(super) count: usize,
    pub(super) bytes: &'a [u8],
}

impl<'a> Value<'a> {
    pub(super) const MISSING: u8 = 0;
    pub(super) const INT8: u8 = 1;
    const INT16: u8 = 2;
    pub(super) const INT32: u8 = 3;
    const FLOAT: u8 = 5;
    pub(super) const TEXT: u8 = 7;
    /// The lowest values of each integer type mean "missing", "no more" and the like.
    const RESERVED: i32 = 8;

    #[inline(always)]
    pub(super) fn take(rest: &mut &'a [u8]) -> Option<Self> {
        let (kind, count) = Self::take_descriptor(rest)?;
        Self::take_items(rest, kind, count)
    }

    /// Takes one vector for each of the samples, all under one descriptor.
    pub(super) fn take_for(
        rest: &mut &'a [u8],
        samples: usize,
    ) -> Option<impl Fn(usize) -> Self + use<'a>> {
        let (kind, count) = Self::take_descriptor(rest)?;
        let all = Self::take_items(rest, kind, count.checked_mul(samples)?)?;
        let (count, length) = (all.count.checked_div(samples)?, all.bytes.len() / samples);
        Some(move |sample| Self { kind, count, bytes: &all.bytes[sample * length..][..length] })
    }

    #[inline(always)]
    fn take_descriptor(rest: &mut &'a [u8]) -> Option<(u8, usize)> {
        let descriptor = *rest.split_off_first()?;
        let count = match descriptor >> 4 {
            15 => {
                let kind = *rest.split_off_first()? & 15;
                Self::take_items(rest, kind, 1)?.number(0).filter(|&count| count >= 0.0)? as usize
            }
            count => count.into(),
        };
        Some((descriptor & 15, count))
    }

    #[inline(always)]
    fn take_items(rest: &mut &'a [u8], kind: u8, count: usize) -> Option<Self> {
        let width = match kind {
            Self::MISSING => 0,
            Self::INT8 | Self::TEXT => 1,
            Self::INT16 => 2,
            Self::INT32 | Self::FLOAT => 4,
            _ => return None,
        };
        let bytes = rest.split_off(..count.checked_mul(width)?)?;
        Some(Self { kind, count: if width == 0 { 0 } else { count }, bytes })
    }

    /// The characters without their padding; `.` if there are none.
    #[inline(always)]
    pub(super) fn text(mut self) -> &'a [u8] {
        while let [text @ .., 0] = self.bytes {
            self.bytes = text;
        }
        if self.bytes.is_empty() { b"." } else { self.bytes }
    }

    pub(super) fn number(self, index: usize) -> Option<f64> {
        let (number, least): (i32, i32) = match self.kind {
            Self::INT8 => ((*self.bytes.get(index)? as i8).into(), i8::MIN.into()),
            Self::INT16 => {
                (i16::from_le_bytes(*self.bytes.as_chunks().0.get(index)?).into(), i16::MIN.into())
            }
            Self::INT32 => (i32::from_le_bytes(*self.bytes.as_chunks().0.get(index)?), i32::MIN),
            Self::FLOAT => {
                let number = f32::from_le_bytes(*self.bytes.as_chunks().0.get(index)?);
                return number.is_finite().then_some(number.into());
            }
            // A field that the source never declared is stored as text.
            _ => {
                let item = self.text().split(|&byte| byte == b',').nth(index)?;
                return str::from_utf8(item).ok()?.parse().ok().filter(|n: &f64| n.is_finite());
            }
        };
        (number >= least + Self::RESERVED).then_some(number.into())
    }
}
