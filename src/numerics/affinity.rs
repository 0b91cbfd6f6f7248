//! The cores that the library's threads may use when OpenMP has bound the calling thread.
//!
//! Under `OMP_PROC_BIND` the OpenMP runtime pins each of its threads, the main one included, and new
//! threads inherit that. Its places still say which cores the process was given, by `taskset` or MPI.

/// Runs `work` with this thread free to use all of OpenMP's places, if it has any.
pub(super) fn unbound<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_os = "linux")]
    let _binding = linux::Binding::lift();
    work()
}

// The standard library has no call for a thread's affinity.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
mod linux {
    use libc::{c_int, cpu_set_t};
    use std::ffi::{CStr, c_void};
    use std::mem::{transmute, zeroed};

    /// Without one of these no thread is bound, and asking would start an idle runtime.
    const VARIABLES: [&str; 4] = [
        "OMP_PROC_BIND",
        "OMP_PLACES",
        "GOMP_CPU_AFFINITY",
        "KMP_AFFINITY",
    ];

    fn symbol(name: &CStr) -> Option<*mut c_void> {
        // SAFETY: the name ends in a zero.
        let address = unsafe { libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr()) };
        (!address.is_null()).then_some(address)
    }

    /// The cores in all the places of the program's OpenMP runtime.
    fn openmp_cores() -> Option<Vec<c_int>> {
        type Places = unsafe extern "C" fn() -> c_int;
        type Size = unsafe extern "C" fn(c_int) -> c_int;
        type Cores = unsafe extern "C" fn(c_int, *mut c_int);
        VARIABLES.iter().find_map(std::env::var_os)?;
        let mut all = Vec::new();
        // SAFETY: OpenMP 4.5 gives the functions these types, and each place gets the room that it asks for.
        unsafe {
            let places = transmute::<*mut c_void, Places>(symbol(c"omp_get_num_places")?);
            let size = transmute::<*mut c_void, Size>(symbol(c"omp_get_place_num_procs")?);
            let cores = transmute::<*mut c_void, Cores>(symbol(c"omp_get_place_proc_ids")?);
            for place in 0..places() {
                let start = all.len();
                all.resize(start + usize::try_from(size(place)).ok()?, 0);
                cores(place, all[start..].as_mut_ptr());
            }
        }
        Some(all)
    }

    fn bind(cores: &cpu_set_t) {
        // SAFETY: the size is that of the set. If the system refuses, the thread stays where it was.
        unsafe { libc::sched_setaffinity(0, size_of::<cpu_set_t>(), cores) };
    }

    /// This thread's own cores, to which it returns when this is dropped.
    pub(super) struct Binding(cpu_set_t);

    impl Binding {
        pub(super) fn lift() -> Option<Self> {
            let cores = openmp_cores()?;
            // SAFETY: a set is an array of bits, and the size is its own.
            let own = unsafe {
                let mut own: cpu_set_t = zeroed();
                (libc::sched_getaffinity(0, size_of::<cpu_set_t>(), &mut own) == 0).then_some(own)
            }?;
            let mut all = own;
            let fits = |core: &c_int| (0..libc::CPU_SETSIZE as c_int).contains(core);
            for core in cores.into_iter().filter(fits) {
                // SAFETY: the set has a bit for this core.
                unsafe { libc::CPU_SET(core as usize, &mut all) };
            }
            bind(&all);
            Some(Self(own))
        }
    }

    impl Drop for Binding {
        fn drop(&mut self) {
            bind(&self.0);
        }
    }
}
