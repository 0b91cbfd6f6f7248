//! The floating-point environment: traps, rounding, flushing to zero, and the exception flags.
//!
//! The library meets infinities and NaN on purpose, and its error bounds assume rounding to nearest.
//! So a call runs in the default environment, and hands the caller's back as it was. `fegetenv`
//! and `fesetenv` would add a third to a short integral, so the common machines use their registers.

/// Runs `work`, which must not unwind, in the default environment. Threads that it starts inherit that.
#[inline]
pub(super) fn with_default<T>(work: impl FnOnce() -> T) -> T {
    // The compiler may move arithmetic past a change of environment, but not out of a call.
    #[inline(never)]
    fn apart<T>(work: impl FnOnce() -> T) -> T {
        work()
    }
    let callers = machine::enter();
    let result = apart(work);
    machine::leave(callers);
    result
}

#[cfg(target_arch = "x86_64")]
mod machine {
    use std::arch::asm;

    /// In MXCSR and in the x87 status word.
    const FLAGS: u32 = 0x3f;
    const DEFAULT_MXCSR: u32 = 0x1f80;
    const DEFAULT_X87: u16 = if cfg!(windows) { 0x027f } else { 0x037f };

    /// The x87 unit serves a callback's `long double`, and parts of the C library.
    pub(super) struct Saved {
        mxcsr: u32,
        x87_control: u16,
        x87_status: u16,
    }

    #[inline(always)]
    fn read() -> Saved {
        let (mut mxcsr, mut x87_control) = (0, 0);
        let x87_status;
        // SAFETY: each instruction stores one register in a variable of its size, and none can trap.
        unsafe {
            asm!("stmxcsr [{}]", "fnstcw [{}]", "fnstsw ax",
                in(reg) &raw mut mxcsr, in(reg) &raw mut x87_control, out("ax") x87_status,
                options(nostack, preserves_flags));
        }
        Saved {
            mxcsr,
            x87_control,
            x87_status,
        }
    }

    #[inline(always)]
    fn set_mxcsr(value: u32) {
        // SAFETY: the value is the default, or the caller's own just before control returns to it.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const value, options(nostack)) };
    }

    #[cold]
    fn set_x87(control: u16, status: u16) {
        // With the flags go the bits that say that a trap is pending.
        const EXCEPTIONS: u32 = 0x80ff;
        let mut words = [0_u32; 7];
        // SAFETY: the environment is 28 bytes. Storing it masks every trap, so loading it cannot raise one.
        unsafe { asm!("fnstenv [{}]", in(reg) &raw mut words, options(nostack)) };
        words[0] = control.into();
        words[1] = (words[1] & !EXCEPTIONS) | (u32::from(status) & EXCEPTIONS);
        // SAFETY: the words that describe the register stack are as they were stored.
        unsafe { asm!("fldenv [{}]", in(reg) &raw const words, options(nostack)) };
    }

    /// Raised flags stay raised, which changes no result and spares most calls a slow write.
    #[inline(always)]
    pub(super) fn enter() -> Saved {
        let saved = read();
        if saved.mxcsr & !FLAGS != DEFAULT_MXCSR {
            set_mxcsr(DEFAULT_MXCSR);
        }
        if saved.x87_control != DEFAULT_X87 {
            set_x87(DEFAULT_X87, 0);
        }
        saved
    }

    #[inline(always)]
    pub(super) fn leave(saved: Saved) {
        let now = read();
        let changed_flags = u32::from(now.x87_status ^ saved.x87_status) & FLAGS;
        if now.x87_control != saved.x87_control || changed_flags != 0 {
            set_x87(saved.x87_control, saved.x87_status);
        }
        if now.mxcsr != saved.mxcsr {
            set_mxcsr(saved.mxcsr);
        }
    }
}

#[cfg(target_arch = "aarch64")]
mod machine {
    use std::arch::asm;

    const DEFAULT_CONTROL: u64 = 0;

    pub(super) struct Saved {
        control: u64,
        status: u64,
    }

    #[inline(always)]
    fn read() -> Saved {
        let (control, status);
        // SAFETY: any program may read these two registers.
        unsafe {
            asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) status,
                options(nostack, preserves_flags));
        }
        Saved { control, status }
    }

    #[inline(always)]
    fn set_control(value: u64) {
        // SAFETY: the value is the default, or the caller's own just before control returns to it.
        unsafe { asm!("msr fpcr, {}", in(reg) value, options(nostack)) };
    }

    #[inline(always)]
    pub(super) fn enter() -> Saved {
        let saved = read();
        if saved.control != DEFAULT_CONTROL {
            set_control(DEFAULT_CONTROL);
        }
        saved
    }

    #[inline(always)]
    pub(super) fn leave(saved: Saved) {
        let now = read();
        if now.status != saved.status {
            // SAFETY: this register holds only flags, and writing it raises no trap.
            unsafe { asm!("msr fpsr, {}", in(reg) saved.status, options(nostack)) };
        }
        if now.control != saved.control {
            set_control(saved.control);
        }
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod machine {
    use std::ffi::c_int;

    /// Larger, and more strictly aligned, than any C library's `fenv_t`.
    #[repr(C, align(16))]
    pub(super) struct Saved([u8; 128]);

    const FE_TONEAREST: c_int = 0;

    unsafe extern "C" {
        fn feholdexcept(saved: *mut Saved) -> c_int;
        fn fesetround(mode: c_int) -> c_int;
        fn fesetenv(saved: *const Saved) -> c_int;
    }

    pub(super) fn enter() -> Saved {
        let mut saved = Saved([0; 128]);
        // SAFETY: `saved` has room for the environment.
        unsafe {
            feholdexcept(&raw mut saved);
            fesetround(FE_TONEAREST);
        }
        saved
    }

    pub(super) fn leave(saved: Saved) {
        // SAFETY: `feholdexcept` filled `saved`.
        unsafe { fesetenv(&raw const saved) };
    }
}
