//! The numbering of the bits in an outcome, and the selection of four of them.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::formats::counts::bit_order::BitOrder;
use crate::formats::counts::error::{Result, ensure, invalid};
use crate::formats::qubits::Qubits;

/// Maps the file's number for each bit to its place in the outcome, counted from the right.
#[derive(Default)]
pub struct Bits(BTreeMap<u32, usize>);

impl Bits {
    /// `numbers` are the file's numbers for the bits, from the left; by default they count from 0.
    /// [`BitOrder::Q0Right`] swaps the lowest-numbered bit with the highest, and so on.
    pub fn new(width: usize, numbers: Option<&[u32]>, order: BitOrder) -> Result<Self> {
        let numbers = numbers.map_or_else(|| (0..width as u32).collect(), <[u32]>::to_vec);
        // Numbers that descend have qubit 0 on the right already.
        let is_reversed = order == BitOrder::Q0Right && !numbers.is_sorted_by(|a, b| a > b);
        let mut bits = BTreeMap::new();
        for (number, place) in numbers.into_iter().zip((0..width).rev()) {
            let is_new = bits.insert(number, place).is_none();
            ensure!(is_new, "it lists a qubit twice"; "measure each qubit once");
        }
        if is_reversed {
            let places = bits.values().copied().rev();
            bits = bits.keys().copied().zip(places).collect();
        }
        Ok(Self(bits))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The numbers of all bits, if there are exactly four.
    pub fn as_four(&self) -> Option<Qubits> {
        Qubits::of(&self.numbers_where(|_| true))
    }

    /// The numbers of the bits whose places pass a test, from the lowest.
    pub fn numbers_where(&self, is_wanted: impl Fn(usize) -> bool) -> Vec<u32> {
        let wanted = self.0.iter().filter(|(_, place)| is_wanted(**place));
        wanted.map(|(&number, _)| number).collect()
    }

    /// Where these four are written, counted from the right.
    pub fn places_of(&self, qubits: Qubits) -> Result<[usize; 4]> {
        let mut places = [0; 4];
        for (place, number) in places.iter_mut().zip(qubits.numbers()) {
            let Some(&found) = self.0.get(&number) else {
                let numbers = self.describe();
                return Err(invalid!(
                    "its outcomes have no bit {number}"; "give --qubits four of {numbers}"
                ));
            };
            *place = found;
        }
        Ok(places)
    }

    /// Their numbers in words, like "0 to 5".
    pub fn describe(&self) -> String {
        const MAX_LISTED: usize = 12;

        let numbers = self.numbers_where(|_| true);
        let (Some(first), Some(last)) = (numbers.first(), numbers.last()) else {
            return "none".into();
        };
        let has_no_gaps = (last - first) as usize + 1 == numbers.len();
        if has_no_gaps || numbers.len() > MAX_LISTED {
            return format!("{first} to {last}");
        }
        let numbers: Vec<String> = numbers.iter().map(u32::to_string).collect();
        numbers.join(", ")
    }
}

/// The places of each register, counted from the right, given their widths from the left.
pub fn places_of_registers(widths: &[usize]) -> Vec<Range<usize>> {
    let mut start = 0;
    let mut registers = Vec::with_capacity(widths.len());
    for width in widths.iter().rev() {
        registers.push(start..start + width);
        start += width;
    }
    registers
}
