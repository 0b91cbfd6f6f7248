//! Threads, from a pool of the library's own that starts on first need.
//!
//! Callers cut work into jobs that do not depend on the thread count, so neither do the results.

use super::affinity;
use crate::common::memory;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

/// The pool's threads carry this name.
pub(crate) const THREAD_NAME: &str = "oscquad-worker";

/// The address space that a thread takes: its stack, and an arena of glibc's `malloc`.
const BYTES_PER_THREAD: usize = 66 << 20;

struct Pool {
    /// A forked child inherits the pool but none of its threads.
    process: u32,
    workers: Arc<ThreadPool>,
}

static POOL: Mutex<Option<Pool>> = Mutex::new(None);

/// The cores that this process could use when it first asked. Asking reads several files.
fn cores() -> usize {
    static CORES: AtomicUsize = AtomicUsize::new(0);
    if CORES.load(Relaxed) == 0 {
        let cores = affinity::unbound(std::thread::available_parallelism).map_or(1, usize::from);
        CORES.store(cores, Relaxed);
    }
    CORES.load(Relaxed)
}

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
        1 => return 1,
        count => Some(count),
    };
    // Two are granted even on one core, so that any machine can test them.
    wanted.map_or_else(cores, |count| count.min(cores().max(2)))
}

/// At least `count` workers, or `None` if they cannot be had and the caller must do all the work.
fn workers(count: usize) -> Option<Arc<ThreadPool>> {
    // Never wait: after a fork, the thread that holds the lock may not exist.
    let mut pool = POOL.try_lock().ok()?;
    let process = std::process::id();
    // Dropping an inherited pool would take locks that its lost threads may hold.
    std::mem::forget(pool.take_if(|pool| pool.process != process));
    let started = pool.as_ref().map(|pool| pool.workers.current_num_threads());
    if started < Some(count) {
        memory::require_room("threads", count.saturating_mul(BYTES_PER_THREAD)).ok()?;
        let builder = ThreadPoolBuilder::new().num_threads(count);
        let builder = builder.thread_name(|_| THREAD_NAME.into());
        let workers = affinity::unbound(|| builder.build()).ok()?;
        // Each must take its memory while the room is there.
        workers.broadcast(|_| ());
        *pool = Some(Pool {
            process,
            workers: Arc::new(workers),
        });
    }
    pool.as_ref().map(|pool| Arc::clone(&pool.workers))
}

/// Runs `body` on the calling thread and at the same time on others, at most one for each job.
fn run_on_threads(threads: usize, jobs: usize, body: &(dyn Fn() + Sync)) {
    let others = if jobs > 1 {
        thread_count(threads) - 1
    } else {
        0
    };
    let Some(workers) = (others > 0).then(|| workers(others)).flatten() else {
        return body();
    };
    workers.in_place_scope(|scope| {
        for _ in 0..others.min(jobs - 1) {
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
    let count = jobs.size_hint().1.unwrap_or(usize::MAX);
    let queue = Mutex::new(jobs);
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    run_on_threads(threads, count, &|| {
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
