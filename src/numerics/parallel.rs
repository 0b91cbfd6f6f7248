//! Threads, from a pool of the library's own that starts on first need.
//!
//! Callers cut work into jobs that do not depend on the thread count, so neither do the results.

use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::{Arc, Mutex, PoisonError};

/// The pool's threads carry this name.
pub(crate) const THREAD_NAME: &str = "oscquad-worker";

struct Pool {
    /// A forked child inherits the pool but none of its threads.
    process: u32,
    workers: Arc<ThreadPool>,
}

static POOL: Mutex<Option<Pool>> = Mutex::new(None);

/// The number of threads that `Options::threads` stands for.
fn thread_count(requested: usize) -> usize {
    let from_variable = |name: &str| {
        // OMP_NUM_THREADS may list a count for each level of nesting.
        let count: usize = std::env::var(name)
            .ok()?
            .split(',')
            .next()?
            .trim()
            .parse()
            .ok()?;
        (count > 0).then_some(count)
    };
    let wanted = match requested {
        0 => from_variable("OQ_NUM_THREADS").or_else(|| from_variable("OMP_NUM_THREADS")),
        count => Some(count),
    };
    wanted.unwrap_or(usize::MAX)
}

/// `None` if threads cannot be had, in which case the caller does all the work.
fn workers() -> Option<Arc<ThreadPool>> {
    // Never wait: after a fork, the thread that holds the lock may not exist.
    let mut pool = POOL.try_lock().ok()?;
    let process = std::process::id();
    if pool.as_ref().is_none_or(|pool| pool.process != process) {
        // Dropping an inherited pool would take locks that its lost threads may hold.
        std::mem::forget(pool.take());
        let others = std::thread::available_parallelism().ok()?.get() - 1;
        let builder = ThreadPoolBuilder::new().num_threads(others.max(1));
        let workers = builder.thread_name(|_| THREAD_NAME.into()).build().ok()?;
        *pool = Some(Pool {
            process,
            workers: Arc::new(workers),
        });
    }
    pool.as_ref().map(|pool| Arc::clone(&pool.workers))
}

/// Runs `body` on the calling thread, and at the same time on up to `most - 1` others.
fn run_on_threads(most: usize, body: &(dyn Fn() + Sync)) {
    let Some(workers) = (most > 1).then(workers).flatten() else {
        return body();
    };
    workers.in_place_scope(|scope| {
        for _ in 0..workers.current_num_threads().min(most - 1) {
            scope.spawn(|_| body());
        }
        body();
    });
}

/// Does every job, on up to `threads` threads (as in `Options::threads`), each with its own scratch.
///
/// A single job starts no thread. Make each worth at least some tens of microseconds.
pub(crate) fn for_each_with<J, S>(
    threads: usize,
    jobs: impl Iterator<Item = J> + Send,
    scratch: impl Fn() -> S + Sync,
    work: impl Fn(&mut S, J) + Sync,
) {
    let most = match jobs.size_hint().1.unwrap_or(usize::MAX) {
        0 | 1 => 1,
        count => count.min(thread_count(threads)),
    };
    let queue = Mutex::new(jobs);
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    run_on_threads(most, &|| {
        let mut state = None;
        while let Some(job) = next() {
            work(state.get_or_insert_with(&scratch), job);
        }
    });
}

/// [`for_each_with`], for jobs that need no scratch.
pub(crate) fn for_each<J>(
    threads: usize,
    jobs: impl Iterator<Item = J> + Send,
    work: impl Fn(J) + Sync,
) {
    for_each_with(threads, jobs, || (), |(), job| work(job));
}

/// The results of jobs 0 to `count - 1`, in that order whichever thread did them.
pub(crate) fn results<T: Send>(
    threads: usize,
    count: usize,
    work: impl Fn(usize) -> T + Sync,
) -> Vec<T> {
    let mut slots: Vec<Option<T>> = (0..count).map(|_| None).collect();
    for_each(threads, slots.iter_mut().enumerate(), |(job, slot)| {
        *slot = Some(work(job));
    });
    slots.into_iter().flatten().collect()
}
