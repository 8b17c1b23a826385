//! Times the inner loops: `cargo bench --features internals --bench kernels`.

use std::time::Duration;

use criterion::Criterion;

fn main() {
    let quick = Criterion::default().sample_size(20).warm_up_time(Duration::from_millis(500));
    let mut criterion = quick.measurement_time(Duration::from_secs(3)).configure_from_args();
    for (name, mut kernel) in covercert::internals::kernels() {
        criterion.bench_function(name, |bencher| bencher.iter(&mut kernel));
    }
    criterion.final_summary();
}
