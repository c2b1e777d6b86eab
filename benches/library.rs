//! Times the reader and the QMLE, and prints JSON for `benches/run.js`.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use scope_garch::garch::{Noise, Order, Params, Start, fit, simulate};
use scope_garch::series::{ReadOptions, read};
use serde_json::{Value, json};

static LIVE_BYTES: AtomicUsize = AtomicUsize::new(0);
static PEAK_BYTES: AtomicUsize = AtomicUsize::new(0);

struct Counting;

// SAFETY: every call is passed on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK_BYTES.fetch_max(LIVE_BYTES.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE_BYTES.fetch_sub(layout.size(), Relaxed);
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn median_seconds<T>(work: impl Fn() -> T) -> f64 {
    let mut times = [0.0; 7].map(|_| {
        let began = Instant::now();
        black_box(work());
        began.elapsed().as_secs_f64()
    });
    times.sort_by(f64::total_cmp);
    times[3]
}

fn returns(n: usize, seed: u64) -> Vec<f64> {
    let theta = Params::new(Order::GARCH11, &[0.1, 0.2, 0.7]).unwrap();
    simulate(&theta, &Noise::GAUSSIAN, n, 1000, seed).unwrap().returns
}

fn reading(rows: usize) -> Value {
    let (mut csv, mut price) = (String::from("Date,Open,High,Low,Close,Volume\n"), 1000.0);
    for (row, change) in returns(rows, 1).into_iter().enumerate() {
        price *= (change / 1000.0).exp();
        let date = format!("{}-{:02}-{:02}", 1720 + row / 336, 1 + row / 28 % 12, 1 + row % 28);
        csv += &format!("{date},{price:.3},{price:.3},{price:.3},{price:.3},{}\n", 1000 + row % 977);
    }
    let before = LIVE_BYTES.load(Relaxed);
    PEAK_BYTES.store(before, Relaxed);
    let seconds = median_seconds(|| read(csv.as_bytes(), &ReadOptions::default()).unwrap());
    json!({ "seconds": seconds, "bytes": PEAK_BYTES.load(Relaxed) - before })
}

fn main() {
    let samples: Vec<Vec<f64>> = (0..50).map(|seed| returns(252, seed)).collect();
    let fit_all = || samples.iter().for_each(|sample| _ = black_box(fit(sample, Order::GARCH11, Start::Data).unwrap()));
    let fit_seconds = median_seconds(fit_all) / samples.len() as f64;
    println!(
        "{}",
        json!({ "reading": [reading(10_000), reading(100_000)], "fitSeconds": fit_seconds, "samples": samples })
    );
}
