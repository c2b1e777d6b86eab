//! Work in numbered parts, which any worker may do, and whose results are used in order.

use serde::de::DeserializeOwned;

use super::message::Extra;
use super::task::{Recipient, Slot, Task};
use crate::support::claim::Claim;
use crate::support::error::Error;

pub struct Parts<V> {
    claim: Claim,
    results: Vec<Slot<V>>,
    /// No part before this one is still to be handed out.
    next: usize,
}

impl<V: DeserializeOwned + 'static> Parts<V> {
    pub fn new(count: usize) -> Self {
        Self { claim: Claim::default(), results: (0..count).map(|_| Slot::default()).collect(), next: 0 }
    }

    /// `computation` is given the number of the part.
    pub fn next_task(&mut self, computation: impl FnOnce(usize) -> Extra) -> Option<Task> {
        let index = (self.next..self.results.len()).find(|&index| self.results[index].get().is_none())?;
        self.next = index + 1;
        let recipient = Recipient::Inbox(self.results[index].clone());
        self.failure().is_none().then(|| Task::new(&self.claim, recipient, computation(index)))
    }

    /// Cancels the parts that are under way. They will be handed out again.
    pub fn recall(&mut self) {
        (self.claim, self.next) = (Claim::default(), 0);
    }

    /// From the first part, as far as there is no gap.
    pub fn ready(&self) -> impl Iterator<Item = &V> {
        self.results.iter().map_while(|result| result.get()?.as_ref().ok())
    }

    pub fn is_done(&self) -> bool {
        self.ready().count() == self.results.len()
    }

    /// Of the earliest part that fails, so that it does not depend on which worker was quickest.
    pub fn failure(&self) -> Option<&Error> {
        self.results.get(self.ready().count())?.get()?.as_ref().err()
    }
}
