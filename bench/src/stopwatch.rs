//! Timing on a machine that others share.

use std::hint::black_box;

/// A sample repeats quick work for this many milliseconds, as a browser's clock is coarse.
const SAMPLE: f64 = 3.0;

/// In milliseconds.
#[cfg(not(target_family = "wasm"))]
fn now() -> f64 {
    static START: std::sync::LazyLock<std::time::Instant> = std::sync::LazyLock::new(std::time::Instant::now);
    START.elapsed().as_secs_f64() * 1e3
}

#[cfg(target_family = "wasm")]
#[wasm_bindgen::prelude::wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;
}

/// The milliseconds that `work` takes on each of `subjects`: the least of `samples`, as other programs only ever add to
/// it. The subjects take turns, so that a slow spell of the machine weighs on all alike.
pub fn time_each<S, R>(subjects: &[S], samples: usize, work: impl Fn(&S) -> R) -> Vec<f64> {
    let sample = |subject| {
        let (start, mut repeats) = (now(), 0.0);
        while repeats == 0.0 || now() - start < SAMPLE {
            black_box(work(subject));
            repeats += 1.0;
        }
        (now() - start) / repeats
    };
    let mut least = vec![f64::INFINITY; subjects.len()];
    for _ in 0..samples {
        least.iter_mut().zip(subjects).for_each(|(least, subject)| *least = least.min(sample(subject)));
    }
    least
}
