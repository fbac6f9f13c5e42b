//! One experiment: its entries and its metadata.

use std::cell::OnceCell;
use std::rc::Rc;

use super::stats::{KeyStats, Notation};
use crate::error::quoted;
use crate::formats::counts::bit_order::{BitOrder, Order};
use crate::formats::counts::error::{Result, invalid};
use crate::formats::text::parse_share;

/// An outcome as the file writes it, with its weight or as one shot.
#[derive(Debug, Clone, Copy)]
pub struct Entry<'e> {
    pub(super) key: &'e str,
    pub(super) weight: Option<f64>,
}

impl<'e> Entry<'e> {
    pub fn shot(key: &'e str) -> Self {
        Self { key, weight: None }
    }

    pub fn weighted(key: &'e str, weight: &str) -> Result<Self> {
        let weight = parse_share(weight).map(Some).map_err(|_| {
            let (key, weight) = (quoted(key), quoted(weight));
            invalid!("the weight of outcome {key} is {weight}, which is not a number")
        })?;
        Ok(Self { key, weight })
    }
}

type Visitor<'v> = dyn FnMut(Entry) -> Result<()> + 'v;
type Entries<'a> = dyn Fn(&mut Visitor) -> Result<()> + 'a;

/// The public fields hold what the format or the file states. The rest is inferred from the keys.
#[derive(Clone)]
pub struct Run<'a> {
    entries: Rc<Entries<'a>>,
    stats: Rc<OnceCell<Result<KeyStats>>>,
    pub notation: Option<Notation>,
    pub order: Option<Order>,
    pub shots: Option<u64>,
    /// The number of bits in an outcome.
    pub width: Option<usize>,
    /// The widths of its registers, from the left.
    pub registers: Vec<usize>,
    /// The file's number for each bit, from the left.
    pub numbers: Option<Vec<u32>>,
    /// The qubits that were measured, in the order in which the file lists them.
    pub measured: Option<Vec<u32>>,
}

impl<'a> Run<'a> {
    /// `entries` calls a visitor for every entry. It is called once for each pass.
    pub fn new(entries: impl Fn(&mut Visitor) -> Result<()> + 'a) -> Self {
        Self {
            entries: Rc::new(entries),
            stats: Rc::default(),
            notation: None,
            order: None,
            shots: None,
            width: None,
            registers: Vec::new(),
            numbers: None,
            measured: None,
        }
    }

    pub fn in_order(self, order: Order) -> Self {
        Self {
            order: Some(order),
            ..self
        }
    }

    /// Sets the qubit number of each bit, from the left.
    pub fn numbered(self, numbers: Vec<u32>, reason: &'static str) -> Self {
        Self {
            width: Some(numbers.len()),
            measured: Some(numbers.clone()),
            numbers: Some(numbers),
            ..self.in_order(Order::certain(BitOrder::Q0Left, reason))
        }
    }

    pub fn could_be_binary_or_decimal(&self) -> bool {
        self.notation.is_none() && self.stats().is_ok_and(KeyStats::could_be_binary_or_decimal)
    }

    /// The order that the file or its keys suggest.
    pub fn suggested_order(&self) -> Result<Order> {
        Ok(self.order.unwrap_or(self.stats()?.order()))
    }

    pub(super) fn stats(&self) -> Result<&KeyStats> {
        let stats = self.stats.get_or_init(|| {
            let mut stats = None;
            (self.entries)(&mut |entry| KeyStats::add(&mut stats, entry.key))?;
            stats.ok_or_else(|| invalid!("there are no outcomes in it"))
        });
        stats.as_ref().map_err(Clone::clone)
    }

    pub(super) fn for_each(&self, visit: &mut Visitor) -> Result<()> {
        (self.entries)(visit)
    }
}
