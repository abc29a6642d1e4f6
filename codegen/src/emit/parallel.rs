//! Shares independent jobs among the cores, without a thread pool for build scripts to compile.

use std::cmp::Reverse;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// The result of `work` for each job, in order. The largest start first, so that the threads end together.
pub(super) fn map<J: Sync, T: Send>(
    jobs: &[J],
    size: impl Fn(&J) -> usize,
    work: impl Fn(&J) -> T + Sync,
) -> Vec<T> {
    let mut queue: Vec<_> = jobs.iter().enumerate().collect();
    queue.sort_by_cached_key(|(_, job)| Reverse(size(job)));
    let next = AtomicUsize::new(0);
    let work = || -> Vec<_> {
        std::iter::from_fn(|| queue.get(next.fetch_add(1, Ordering::Relaxed)))
            .map(|(index, job)| (*index, work(job)))
            .collect()
    };
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let mut results = thread::scope(|scope| {
        // This thread works too, so it is no harm if another cannot start.
        let others: Vec<_> = (1..cores.min(jobs.len()))
            .filter_map(|_| thread::Builder::new().spawn_scoped(scope, work).ok())
            .collect();
        let mut results = work();
        for other in others {
            results.extend(other.join().unwrap_or_else(|panic| resume_unwind(panic)));
        }
        results
    });
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
