//! One job's result, asked for again only when its inputs change.

use std::ops::Deref;

use serde::de::DeserializeOwned;

use super::message::Computation;
use super::task::{Recipient, Slot, Task};
use crate::support::claim::Claim;
use crate::support::error::{Error, Result};

/// A shared pointer that compares by identity.
pub struct Same<P>(pub P);

impl<P: Deref<Target: Sized>> PartialEq for Same<P> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(&*self.0, &*other.0)
    }
}

pub struct Memo<K, V> {
    key: Option<K>,
    claim: Claim,
    slot: Slot<V>,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self { key: None, claim: Claim::default(), slot: Slot::default() }
    }
}

impl<K: PartialEq, V> Memo<K, V> {
    /// Forgets the result and cancels its job if the key is new. Then gives the claim for the next job.
    pub fn renew(&mut self, key: K) -> Option<&Claim> {
        if self.key.as_ref() == Some(&key) {
            return None;
        }
        *self = Self { key: Some(key), ..Self::default() };
        Some(&self.claim)
    }

    /// The task that brings the result for this key, unless that is already asked for.
    pub fn ask<C: Into<Computation>>(&mut self, key: K, computation: impl FnOnce() -> C) -> Option<Task>
    where
        V: DeserializeOwned + 'static,
    {
        self.renew(key)?;
        Some(Task::new(&self.claim, Recipient::Inbox(self.slot.clone()), computation()))
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }

    pub fn claim(&self) -> &Claim {
        &self.claim
    }

    pub fn key(&self) -> Option<&K> {
        self.key.as_ref()
    }

    pub fn result(&self) -> Option<&Result<V>> {
        self.slot.get()
    }

    /// For a result that is made here, and not by a worker.
    pub fn get_or_init(&self, result: impl FnOnce() -> Result<V>) -> &Result<V> {
        self.slot.get_or_init(result)
    }

    pub fn value(&self) -> Option<&V> {
        self.result()?.as_ref().ok()
    }

    pub fn failure(&self) -> Option<&Error> {
        self.result()?.as_ref().err()
    }

    pub fn is_pending(&self) -> bool {
        self.key.is_some() && self.result().is_none()
    }
}

impl<K> Memo<K, ()> {
    /// For a job whose result is kept elsewhere.
    pub fn finish(&self) {
        _ = self.slot.set(Ok(()));
    }
}
