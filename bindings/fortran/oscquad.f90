! Assembled from src/ffi and bindings/fortran/src by `make generate`.
!
! liboscquad for Fortran 2018. Compile this file with your program, and link with -loscquad.
module oscquad
  use, intrinsic :: iso_c_binding
  implicit none
  private

  ! Hears the name of a stage of a long solve, and the fraction of that stage, from
  ! 0 to 1, that is done. Returning non-zero cancels the call with OQ_ABORTED.
  ! `ctx` is the options' `progress_ctx`.
  public :: oq_progress_fn
  abstract interface
    function oq_progress_fn(stage, fraction, ctx) bind(C)
      import
      character(kind=c_char), intent(in) :: stage(*)
      real(c_double), value :: fraction
      type(c_ptr), value :: ctx
      integer(c_int32_t) :: oq_progress_fn
    end function oq_progress_fn
  end interface

  ! NULL stands for the defaults. The struct may grow at its end: the library
  ! reads and writes only the first `size` bytes.
  !     oq_options opt; oq_options_init(&opt, sizeof opt);
  type, bind(C), public :: oq_options
    integer(c_size_t) :: size = 0
    real(c_double) :: abs_tol = 0
    real(c_double) :: rel_tol = 0
    integer(c_size_t) :: max_evals = 0
    type(c_ptr) :: breaks = c_null_ptr
    integer(c_size_t) :: n_breaks = 0
    integer(c_size_t) :: threads = 0
    type(c_funptr) :: progress = c_null_funptr
    type(c_ptr) :: progress_ctx = c_null_ptr
  end type oq_options

  ! Success.
  integer(c_int32_t), parameter, public :: OQ_OK = 0

  ! The outputs hold the best answer found, which is short of the tolerance.
  integer(c_int32_t), parameter, public :: OQ_NOT_CONVERGED = 1

  ! An argument is outside its documented range.
  integer(c_int32_t), parameter, public :: OQ_INVALID_ARGUMENT = -1

  ! A callback or an array gave NaN or infinity.
  integer(c_int32_t), parameter, public :: OQ_NOT_FINITE = -2

  ! A callback returned non-zero.
  integer(c_int32_t), parameter, public :: OQ_ABORTED = -3

  ! The integral does not exist.
  integer(c_int32_t), parameter, public :: OQ_DIVERGENT = -4

  ! The equation has no unique solution.
  integer(c_int32_t), parameter, public :: OQ_SINGULAR = -5

  ! Past a documented limit, or out of memory.
  integer(c_int32_t), parameter, public :: OQ_TOO_LARGE = -6

  ! A caught panic: a bug in the library.
  integer(c_int32_t), parameter, public :: OQ_INTERNAL = -7

  ! K(t) = exp(it).
  integer(c_int32_t), parameter, public :: OQ_EXP = 0

  ! K(t) = cos t.
  integer(c_int32_t), parameter, public :: OQ_COS = 1

  ! K(t) = sin t.
  integer(c_int32_t), parameter, public :: OQ_SIN = 2

  ! The name of `status`, such as "OQ_OK", or "unknown status". Never NULL.
  public :: oq_status_name
  interface
    function oq_status_name(status) bind(C, name='oq_status_name')
      import
      integer(c_int32_t), value :: status
      type(c_ptr) :: oq_status_name
    end function oq_status_name
  end interface

  ! Why this thread's last call did not return OQ_OK: the argument and its value,
  ! or the abscissa, and what to try. Empty after a success, and never NULL.
  ! The thread's next call overwrites it; the `_free` functions do not.
  public :: oq_last_error
  interface
    function oq_last_error() bind(C, name='oq_last_error')
      import
      type(c_ptr) :: oq_last_error
    end function oq_last_error
  end interface

  ! The library's version, as "major.minor.patch".
  public :: oq_version
  interface
    function oq_version() bind(C, name='oq_version')
      import
      type(c_ptr) :: oq_version
    end function oq_version
  end interface

  ! The instruction set in use: "avx512", "avx2", "neon" or "scalar". It is the
  ! machine's best, unless the environment variable OQ_SIMD is "avx2" or "scalar".
  public :: oq_instruction_set
  interface
    function oq_instruction_set() bind(C, name='oq_instruction_set')
      import
      type(c_ptr) :: oq_instruction_set
    end function oq_instruction_set
  end interface

  ! Sets `options` to the defaults. `size` is `sizeof(oq_options)`.
  public :: oq_options_init
  interface
    function oq_options_init(options, size) bind(C, name='oq_options_init')
      import
      type(oq_options), intent(inout), optional :: options
      integer(c_size_t), value :: size
      integer(c_int32_t) :: oq_options_init
    end function oq_options_init
  end interface

  ! The sums u[i] = sum over j of charges[j] log|targets[i] - sources[j]|, by a fast
  ! multipole method, in time about proportional to n_sources + n_targets. A source
  ! that coincides with a target is left out of that target's sum.
  !
  ! `sources` and `charges` have `n_sources` elements, at most 1e8. `targets`, `u`, and
  ! the derivatives `ux` and `uy` have `n_targets`, at most 1e9. `ux`, `uy` and `options`
  ! may be NULL. `targets` may be `sources`, but no output may overlap another array.
  ! Coordinates may be up to 1e300 in size. Real charges are the faster.
  !
  ! With Q the sum of |charges[j]| and eps the larger of rel_tol and abs_tol / Q, the
  ! error is at most eps Q in `u`, and eps times the sum of |charges[j]| / distance in
  ! a derivative, besides the rounding of the logarithms. An eps under 1e-14 gives
  ! OQ_NOT_CONVERGED, with sums that are right to rounding.
  public :: oq_log_sum
  interface
    function oq_log_sum(n_sources, sources, charges, n_targets, targets, options, u, ux, uy) bind(C, &
        name='oq_log_sum')
      import
      integer(c_size_t), value :: n_sources
      complex(c_double_complex), intent(in), optional :: sources(*)
      complex(c_double_complex), intent(in), optional :: charges(*)
      integer(c_size_t), value :: n_targets
      complex(c_double_complex), intent(in), optional :: targets(*)
      type(oq_options), intent(in), optional :: options
      complex(c_double_complex), intent(inout), optional :: u(*)
      complex(c_double_complex), intent(inout), optional :: ux(*)
      complex(c_double_complex), intent(inout), optional :: uy(*)
      integer(c_int32_t) :: oq_log_sum
    end function oq_log_sum
  end interface
end module oscquad
