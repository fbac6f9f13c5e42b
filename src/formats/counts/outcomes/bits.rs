//! The bits of an outcome by their numbers, and the choice of the singlet's four among them.

use std::ops::Range;

use crate::formats::counts::bit_order::BitOrder;
use crate::formats::counts::error::{Result, ensure, invalid};
use crate::formats::qubits::Qubits;

#[derive(Debug, Clone, Copy)]
struct Bit {
    /// The file's number for it.
    number: u32,
    /// Where it is written, counted from the right.
    place: usize,
}

/// All bits of an outcome, from the lowest number.
#[derive(Default)]
pub struct Bits(Vec<Bit>);

impl Bits {
    /// `numbers` are those that the file gives its bits, from the left; without any, they count
    /// from 0. With [`BitOrder::Q0Right`] the last of them is taken for the first, and so on.
    pub fn new(width: usize, numbers: Option<&[u32]>, order: BitOrder) -> Result<Self> {
        let numbers = numbers.map_or_else(|| (0..width as u32).collect(), <[u32]>::to_vec);
        // Numbers that descend have qubit 0 on the right already.
        let is_reversed = order == BitOrder::Q0Right && !numbers.is_sorted_by(|a, b| a > b);
        let places = (0..width).rev();
        let mut written: Vec<(u32, usize)> = numbers.into_iter().zip(places).collect();
        written.sort_unstable();
        ensure!(
            written.windows(2).all(|pair| pair[0].0 != pair[1].0),
            "it lists a qubit twice"; "measure each qubit once"
        );

        let (numbers, mut places): (Vec<u32>, Vec<usize>) = written.into_iter().unzip();
        if is_reversed {
            places.reverse();
        }
        let bits = numbers.into_iter().zip(places);
        Ok(Self(
            bits.map(|(number, place)| Bit { number, place }).collect(),
        ))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// All of them, if they are four.
    pub fn as_four(&self) -> Option<Qubits> {
        Qubits::of(&self.numbers_where(|_| true))
    }

    /// The numbers of the bits whose places pass a test, from the lowest.
    pub fn numbers_where(&self, is_wanted: impl Fn(usize) -> bool) -> Vec<u32> {
        let wanted = self.0.iter().filter(|bit| is_wanted(bit.place));
        wanted.map(|bit| bit.number).collect()
    }

    /// Where these four are written, counted from the right.
    pub fn places_of(&self, qubits: Qubits) -> Result<[usize; 4]> {
        let mut places = [0; 4];
        for (place, number) in places.iter_mut().zip(qubits.numbers()) {
            let Some(bit) = self.0.iter().find(|bit| bit.number == number) else {
                let numbers = self.describe();
                return Err(invalid!(
                    "its outcomes have no bit {number}"; "give --qubits four of {numbers}"
                ));
            };
            *place = bit.place;
        }
        Ok(places)
    }

    /// Their numbers in words, like "0 to 5".
    pub fn describe(&self) -> String {
        const MOST_LISTED: usize = 12;

        let numbers = self.numbers_where(|_| true);
        let (Some(first), Some(last)) = (numbers.first(), numbers.last()) else {
            return "none".into();
        };
        let has_no_gaps = (last - first) as usize + 1 == numbers.len();
        if has_no_gaps || numbers.len() > MOST_LISTED {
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
