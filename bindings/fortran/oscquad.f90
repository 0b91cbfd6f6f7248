! Assembled from src/ffi and bindings/fortran/src by `make generate`.
!
! liboscquad for Fortran 2018. Compile this file with your program, and link with -loscquad.
!
! Each function of oscquad.h is declared below under its C name; an absent argument is NULL.
! The front doors are generic, and under the same names they also take ordinary functions,
! assumed-shape arrays and keyword arguments. The module has no variables, so it is re-entrant.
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
    integer(c_size_t) :: min_evals = 0
    real(c_double) :: noise = 0
    integer(c_int32_t) :: strict = 0
  end type oq_options

  ! Returns the value at `x`. `ctx` is the caller's own pointer, passed through.
  public :: oq_real_fn
  abstract interface
    function oq_real_fn(x, ctx) bind(C)
      import
      real(c_double), value :: x
      type(c_ptr), value :: ctx
      real(c_double) :: oq_real_fn
    end function oq_real_fn
  end interface

  ! Sets y[j] to the value at x[j], for j < n, and returns 0. Any other return
  ! value stops the call with OQ_ABORTED. `ctx` is the caller's own pointer.
  public :: oq_batch_fn
  abstract interface
    function oq_batch_fn(n, x, y, ctx) bind(C)
      import
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: x(*)
      complex(c_double_complex), intent(inout) :: y(*)
      type(c_ptr), value :: ctx
      integer(c_int32_t) :: oq_batch_fn
    end function oq_batch_fn
  end interface

  ! A function of one real variable. Set exactly one of `real` and `batch`:
  !     oq_function f = {.real = my_function};
  type, bind(C), public :: oq_function
    type(c_funptr) :: real = c_null_funptr
    type(c_funptr) :: batch = c_null_funptr
    type(c_ptr) :: ctx = c_null_ptr
  end type oq_function

  ! One integral. From a call that takes a tolerance, OQ_OK means
  ! error <= max(abs_tol, rel_tol * |value|), or that `error` is at the floor
  ! that rounding in the integrand sets (an integral that is 0).
  type, bind(C), public :: oq_result
    complex(c_double_complex) :: value = 0
    real(c_double) :: error = 0
    integer(c_size_t) :: evals = 0
  end type oq_result

  ! Samples of a function. Set exactly one of `real` and `values`. With `x` NULL the
  ! samples are evenly spaced from `a` to `b`, both ends included; otherwise `x`
  ! increases, unless they are a table, and `a` and `b` are not read. The arrays are not kept.
  type, bind(C), public :: oq_samples
    integer(c_size_t) :: n = 0
    type(c_ptr) :: real = c_null_ptr
    type(c_ptr) :: values = c_null_ptr
    type(c_ptr) :: x = c_null_ptr
    real(c_double) :: a = 0
    real(c_double) :: b = 0
  end type oq_samples

  ! A function of one real variable with `m` real or complex components:
  !     oq_vector_function f = {.m = 16, .batch = my_function};
  type, bind(C), public :: oq_vector_function
    integer(c_size_t) :: m = 0
    type(c_funptr) :: batch = c_null_funptr
    type(c_ptr) :: ctx = c_null_ptr
  end type oq_vector_function

  ! z(t) through `position.batch`: t in [0, 2 pi) if closed, else in [-1, 1].
  ! Either orientation. No derivative is asked for.
  type, bind(C), public :: oq_curve
    type(oq_function) :: position
    integer(c_int32_t) :: closed = 0
    type(c_ptr) :: corners = c_null_ptr
    integer(c_size_t) :: n_corners = 0
  end type oq_curve

  ! Sets the boundary values u[j] at the points z[j] = z(t[j]) of curve number
  ! `curve`, for j < n, and returns 0. Any other return value stops the call with
  ! OQ_ABORTED. `ctx` is the caller's own pointer, passed through.
  public :: oq_data_fn
  abstract interface
    function oq_data_fn(curve, n, t, z, u, ctx) bind(C)
      import
      integer(c_size_t), value :: curve
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: t(*)
      complex(c_double_complex), intent(in) :: z(*)
      complex(c_double_complex), intent(inout) :: u(*)
      type(c_ptr), value :: ctx
      integer(c_int32_t) :: oq_data_fn
    end function oq_data_fn
  end interface

  ! Set `curve`, or `points`: a polygon, or with `smooth` a spline through them. Its
  ! parameter runs as an oq_curve's does, equally from point to point. A repeated point
  ! is passed over. Edges may meet, cross and end on one another anywhere. Where
  ! stretches overlap, any other condition replaces OQ_INTERFACE.
  type, bind(C), public :: oq_edge
    type(c_ptr) :: curve = c_null_ptr
    integer(c_size_t) :: n_points = 0
    type(c_ptr) :: points = c_null_ptr
    integer(c_int32_t) :: closed = 0
    integer(c_int32_t) :: smooth = 0
    integer(c_int32_t) :: condition = 0
    complex(c_double_complex) :: alpha = 0
  end type oq_edge

  ! A region that holds a field, in which div(epsilon grad u) + epsilon k^2 u is minus
  ! the point sources.
  type, bind(C), public :: oq_region
    complex(c_double_complex) :: point = 0
    complex(c_double_complex) :: k = 0
    complex(c_double_complex) :: epsilon = 0
  end type oq_region

  ! Sets value[j] at the points z[j] = z(t[j]) of edge number `edge`, for j < n, on the
  ! face whose unit normal is normal[j], and returns 0. It is asked about each face that
  ! has a field. Any other return value stops the call with OQ_ABORTED. `ctx` is the
  ! caller's own pointer, passed through.
  public :: oq_edge_data_fn
  abstract interface
    function oq_edge_data_fn(edge, n, t, z, normal, value, ctx) bind(C)
      import
      integer(c_size_t), value :: edge
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: t(*)
      complex(c_double_complex), intent(in) :: z(*)
      complex(c_double_complex), intent(in) :: normal(*)
      complex(c_double_complex), intent(inout) :: value(*)
      type(c_ptr), value :: ctx
      integer(c_int32_t) :: oq_edge_data_fn
    end function oq_edge_data_fn
  end interface

  ! What drives the field. Any member may be left 0. An edge's value is its constant
  ! plus its data, and may jump where edges or sides meet.
  type, bind(C), public :: oq_load
    type(c_ptr) :: constants = c_null_ptr
    type(c_funptr) :: data = c_null_funptr
    type(c_ptr) :: ctx = c_null_ptr
    complex(c_double_complex) :: incident = 0
    real(c_double) :: angle = 0
    integer(c_size_t) :: n_sources = 0
    type(c_ptr) :: sources = c_null_ptr
    type(c_ptr) :: strengths = c_null_ptr
  end type oq_load

  ! Sets y[j] to the value at the complex point z[j], for j < n, and returns 0.
  ! Any other return value stops the call with OQ_ABORTED. `ctx` is the caller's own.
  public :: oq_complex_fn
  abstract interface
    function oq_complex_fn(n, z, y, ctx) bind(C)
      import
      integer(c_size_t), value :: n
      complex(c_double_complex), intent(in) :: z(*)
      complex(c_double_complex), intent(inout) :: y(*)
      type(c_ptr), value :: ctx
      integer(c_int32_t) :: oq_complex_fn
    end function oq_complex_fn
  end interface

  ! An analytic function of one complex variable:
  !     oq_complex_function f = {.batch = my_function};
  type, bind(C), public :: oq_complex_function
    type(c_funptr) :: batch = c_null_funptr
    type(c_ptr) :: ctx = c_null_ptr
  end type oq_complex_function

  ! A smooth kernel of period 2 pi in each variable, of which `t` is the one
  ! integrated over. Sets b[j] to its value at (s[j], t), for j < n, and returns 0.
  ! Any other return value stops the call with OQ_ABORTED. `ctx` is the caller's own.
  public :: oq_smooth_kernel_fn
  abstract interface
    function oq_smooth_kernel_fn(n, s, t, b, ctx) bind(C)
      import
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: s(*)
      real(c_double), value :: t
      complex(c_double_complex), intent(inout) :: b(*)
      type(c_ptr), value :: ctx
      integer(c_int32_t) :: oq_smooth_kernel_fn
    end function oq_smooth_kernel_fn
  end interface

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

  ! B(t) = J_order(t), for a real order from above -1 to 1000.
  integer(c_int32_t), parameter, public :: OQ_BESSEL_J = 0

  ! B(t) = j_order(t), for a whole order from 0 to 1000.
  integer(c_int32_t), parameter, public :: OQ_BESSEL_SPHERICAL = 1

  ! Continue f from the least x, which is positive, down to 0.
  integer(c_int32_t), parameter, public :: OQ_EXTEND_TO_ZERO = 1

  ! Continue f from the greatest x upward.
  integer(c_int32_t), parameter, public :: OQ_EXTEND_TO_INFINITY = 2

  ! u = value.
  integer(c_int32_t), parameter, public :: OQ_DIRICHLET = 0

  ! du/dn = value.
  integer(c_int32_t), parameter, public :: OQ_NEUMANN = 1

  ! du/dn + alpha u = value.
  integer(c_int32_t), parameter, public :: OQ_ROBIN = 2

  ! u and epsilon du/dn are continuous; it takes no value.
  integer(c_int32_t), parameter, public :: OQ_INTERFACE = 3

  ! Laplace: u is an unknown constant, and the edge's charge is its constant in the load.
  integer(c_int32_t), parameter, public :: OQ_FLOATING = 4

  ! Gauss nodes, which include neither end.
  integer(c_int32_t), parameter, public :: OQ_NODES_GAUSS = 0

  ! Radau nodes that include a.
  integer(c_int32_t), parameter, public :: OQ_NODES_RADAU_LEFT = 1

  ! Radau nodes that include b.
  integer(c_int32_t), parameter, public :: OQ_NODES_RADAU_RIGHT = 2

  ! Lobatto nodes, two or more, which include both ends.
  integer(c_int32_t), parameter, public :: OQ_NODES_LOBATTO = 3

  ! The caller's own nodes. For Filon rules only.
  integer(c_int32_t), parameter, public :: OQ_NODES_GIVEN = 4

  ! The first derivative, from f at x, x - h and x + h. The error is O(h^2).
  integer(c_int32_t), parameter, public :: OQ_LEIBNIZ_TWO_POINT = 0

  ! The first derivative, from f at x - 2h and x + 2h too. The error is O(h^4).
  integer(c_int32_t), parameter, public :: OQ_LEIBNIZ_FOUR_POINT = 1

  ! The second derivative, from f at x, x - h and x + h. The error is O(omega h^2).
  integer(c_int32_t), parameter, public :: OQ_LEIBNIZ_SECOND = 2

  ! Ooura and Mori's first map, with u = 2 pi sinh t.
  integer(c_int32_t), parameter, public :: OQ_DE_SINH = 0

  ! Their robust map, which converges faster when f has poles.
  integer(c_int32_t), parameter, public :: OQ_DE_ROBUST = 1

  ! Lines through f and g, at two nodes. Order 2.
  integer(c_int32_t), parameter, public :: OQ_EVANS_LINEAR = 0

  ! Parabolas through f and g, at three nodes. Order 4.
  integer(c_int32_t), parameter, public :: OQ_EVANS_QUADRATIC = 1

  ! Ehrenmark's rule: 1, cos kx and sin kx through the whole integrand, at three
  ! nodes. Order 4, but it needs several nodes to a period. A panel of more than two
  ! thirds of a period takes OQ_EVANS_QUADRATIC.
  integer(c_int32_t), parameter, public :: OQ_EVANS_EHRENMARK = 2

  ! The same with cos 2kx and sin 2kx too, at five Chebyshev nodes. Order 6.
  integer(c_int32_t), parameter, public :: OQ_EVANS_EHRENMARK_FIVE = 3

  ! Each by itself, with a Gauss-Hermite rule. This fails as two saddles approach.
  integer(c_int32_t), parameter, public :: OQ_SADDLE_HERMITE = 0

  ! In pairs, first with second and so on, with the uniform rule. The two of a pair
  ! are both real or are conjugates, and may coincide.
  integer(c_int32_t), parameter, public :: OQ_SADDLE_UNIFORM = 1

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

  ! The integral of f(x) K(omega x) from a to b, with K chosen by `kernel`, into `result`.
  !
  ! Either limit may be infinite, `b` may lie below `a`, and `omega` is any finite number.
  ! `f` may jump, kink, peak or have integrable singularities, and is never evaluated at
  ! a limit or a break. An integral that does not exist gives OQ_DIVERGENT.
  ! `options` may be NULL.
  public :: oq_fourier
  interface
    function oq_fourier(f, a, b, omega, kernel, options, result) bind(C, name='oq_fourier')
      import
      type(oq_function), intent(in), optional :: f
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      type(oq_options), intent(in), optional :: options
      type(oq_result), intent(inout), optional :: result
      integer(c_int32_t) :: oq_fourier
    end function oq_fourier
  end interface

  ! The integral of f(x) K(omega g(x)) from a to b, with K chosen by `kernel`, into `result`.
  !
  ! The phase `g` is real. Neither its derivative nor its stationary points are needed,
  ! and it may be singular or blow up at a limit. `f`, `a`, `b` and `omega` are as for
  ! oq_fourier. Rounding in omega g(x) limits the accuracy: the error estimate includes
  ! it, and reaching that floor is success. `options` may be NULL.
  public :: oq_oscillatory
  interface
    function oq_oscillatory(f, g, a, b, omega, kernel, options, result) bind(C, name='oq_oscillatory')
      import
      type(oq_function), intent(in), optional :: f
      type(oq_function), intent(in), optional :: g
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      type(oq_options), intent(in), optional :: options
      type(oq_result), intent(inout), optional :: result
      integer(c_int32_t) :: oq_oscillatory
    end function oq_oscillatory
  end interface

  ! Sets `*spectrum` to the transform of `f` from `a` to `b`, or to NULL on failure.
  ! It takes the same ranges and amplitudes as oq_fourier, and `f` is not called
  ! afterwards. The tolerance holds at every frequency; rel_tol is relative to the
  ! largest |F|. `options` may be NULL. Release the spectrum with oq_spectrum_free,
  ! after OQ_NOT_CONVERGED too.
  public :: oq_spectrum_from_function
  interface
    function oq_spectrum_from_function(f, a, b, options, spectrum) bind(C, name='oq_spectrum_from_function')
      import
      type(oq_function), intent(in), optional :: f
      real(c_double), value :: a
      real(c_double), value :: b
      type(oq_options), intent(in), optional :: options
      type(c_ptr), intent(inout), optional :: spectrum
      integer(c_int32_t) :: oq_spectrum_from_function
    end function oq_spectrum_from_function
  end interface

  ! Sets `*spectrum` to the exact transform of the piecewise-polynomial interpolant
  ! of `samples`, or to NULL on failure. `order` is 2 (linear), 4 (cubic), 6 or 8;
  ! 0 stands for 4. `options` may be NULL; only its `threads` has an effect, here and
  ! when the spectrum is evaluated. Release the spectrum with oq_spectrum_free.
  public :: oq_spectrum_from_samples
  interface
    function oq_spectrum_from_samples(samples, order, options, spectrum) bind(C, &
        name='oq_spectrum_from_samples')
      import
      type(oq_samples), intent(in), optional :: samples
      integer(c_int32_t), value :: order
      type(oq_options), intent(in), optional :: options
      type(c_ptr), intent(inout), optional :: spectrum
      integer(c_int32_t) :: oq_spectrum_from_samples
    end function oq_spectrum_from_samples
  end interface

  ! Sets values[j] to `spectrum` at omega[j], and errors[j] to an estimate of its
  ! error, for j < `n`. For samples, that is the distance to the transform of the
  ! function that was sampled. `omega` holds finite numbers of either sign, in any
  ! order. `errors` may be NULL. `values` and `errors` must not overlap `omega`.
  ! At a frequency where the integral diverges, the value is NaN and the error
  ! infinite; the call returns OQ_NOT_CONVERGED, and the other values hold.
  public :: oq_spectrum_at
  interface
    function oq_spectrum_at(spectrum, n, omega, values, errors) bind(C, name='oq_spectrum_at')
      import
      type(c_ptr), value :: spectrum
      integer(c_size_t), value :: n
      real(c_double), intent(in), optional :: omega(*)
      complex(c_double_complex), intent(inout), optional :: values(*)
      real(c_double), intent(inout), optional :: errors(*)
      integer(c_int32_t) :: oq_spectrum_at
    end function oq_spectrum_at
  end interface

  ! As oq_spectrum_at, for `spectrum` at the `n` frequencies `omega0` + j * `step`,
  ! j = 0 .. n - 1. `values` has n elements, and so has `errors` unless it is NULL.
  ! Even samples may be summed at frequencies a few roundings from these, so that an
  ! FFT can do it; `errors` covers the difference.
  public :: oq_spectrum_grid
  interface
    function oq_spectrum_grid(spectrum, omega0, step, n, values, errors) bind(C, name='oq_spectrum_grid')
      import
      type(c_ptr), value :: spectrum
      real(c_double), value :: omega0
      real(c_double), value :: step
      integer(c_size_t), value :: n
      complex(c_double_complex), intent(inout), optional :: values(*)
      real(c_double), intent(inout), optional :: errors(*)
      integer(c_int32_t) :: oq_spectrum_grid
    end function oq_spectrum_grid
  end interface

  ! Sets values[j] to the principal value of the integral of f(x) / (x - poles[j]),
  ! for j < `n` and the f and the range that `spectrum` holds, with no more callbacks.
  ! `poles` holds finite numbers in any order, and a pole may be a sample's own x.
  ! `errors` may be NULL. `values` and `errors` must not overlap `poles`. Where f
  ! jumps at a pole, or ends there without vanishing, the value is NaN and the error
  ! infinite; the call returns OQ_NOT_CONVERGED, and the other values hold.
  public :: oq_spectrum_principal_value
  interface
    function oq_spectrum_principal_value(spectrum, n, poles, values, errors) bind(C, &
        name='oq_spectrum_principal_value')
      import
      type(c_ptr), value :: spectrum
      integer(c_size_t), value :: n
      real(c_double), intent(in), optional :: poles(*)
      complex(c_double_complex), intent(inout), optional :: values(*)
      real(c_double), intent(inout), optional :: errors(*)
      integer(c_int32_t) :: oq_spectrum_principal_value
    end function oq_spectrum_principal_value
  end interface

  ! Frees `spectrum`, which may be NULL.
  public :: oq_spectrum_free
  interface
    subroutine oq_spectrum_free(spectrum) bind(C, name='oq_spectrum_free')
      import
      type(c_ptr), value :: spectrum
    end subroutine oq_spectrum_free
  end interface

  ! The integral of f(x) B(omega x) from a to b, with B chosen by `kind` and `order`, into `result`.
  !
  ! `a`, `b` and `omega` must not be negative. Either limit may be infinite. No factor x is
  ! implied: the usual Hankel transform of h takes f(x) = x h(x). `f` is as for oq_fourier,
  ! but only the product must be integrable, so it may grow where B makes up for it.
  ! `options` may be NULL.
  public :: oq_hankel
  interface
    function oq_hankel(f, a, b, omega, kind, order, options, result) bind(C, name='oq_hankel')
      import
      type(oq_function), intent(in), optional :: f
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: omega
      integer(c_int32_t), value :: kind
      real(c_double), value :: order
      type(oq_options), intent(in), optional :: options
      type(oq_result), intent(inout), optional :: result
      integer(c_int32_t) :: oq_hankel
    end function oq_hankel
  end interface

  ! Sets values[j] to the integral of f(x) B(omega[j] x), for j < `n`, where f is
  ! what `spectrum` holds and B is chosen by `kind` and `order`. No factor x is implied.
  ! Neither the spectrum's range nor `omega` may reach below 0. `values` and `errors`
  ! are as for oq_spectrum_at, and so is a value that does not exist.
  public :: oq_spectrum_hankel
  interface
    function oq_spectrum_hankel(spectrum, kind, order, n, omega, values, errors) bind(C, &
        name='oq_spectrum_hankel')
      import
      type(c_ptr), value :: spectrum
      integer(c_int32_t), value :: kind
      real(c_double), value :: order
      integer(c_size_t), value :: n
      real(c_double), intent(in), optional :: omega(*)
      complex(c_double_complex), intent(inout), optional :: values(*)
      real(c_double), intent(inout), optional :: errors(*)
      integer(c_int32_t) :: oq_spectrum_hankel
    end function oq_spectrum_hankel
  end interface

  ! Sets `*spectrum` to the spectrum of the function behind the table `samples`, over
  ! increasing x, or to NULL on failure. Rows come in any order. Rows at the same x
  ! are repeated measurements, and a row that holds a NaN is missing. `sigma` is NULL,
  ! for noise to be estimated, or the standard error of each row. The errors of every
  ! transform cover noise (at three standard errors), interpolation and `extension`.
  ! If no law fits an end that is to be extended, the call returns OQ_NOT_CONVERGED:
  ! the spectrum stops at that end, and its errors are infinite. `options` may be
  ! NULL; only its `threads` has an effect. Release the spectrum with
  ! oq_spectrum_free, after OQ_NOT_CONVERGED too.
  public :: oq_spectrum_from_table
  interface
    function oq_spectrum_from_table(samples, sigma, extension, options, spectrum) bind(C, &
        name='oq_spectrum_from_table')
      import
      type(oq_samples), intent(in), optional :: samples
      real(c_double), intent(in), optional :: sigma(*)
      integer(c_int32_t), value :: extension
      type(oq_options), intent(in), optional :: options
      type(c_ptr), intent(inout), optional :: spectrum
      integer(c_int32_t) :: oq_spectrum_from_table
    end function oq_spectrum_from_table
  end interface

  ! oq_fourier for each of the f->m components of `f`, into results[0] to results[f->m - 1].
  !
  ! Each meets the tolerance as a call of its own would, and no point is computed twice. The status
  ! is the worst, and the message names its component, counted from 0. `evals` and max_evals count
  ! points, whatever m is. `a`, `b`, `omega`, `kernel` and `options` are as for oq_fourier.
  public :: oq_fourier_vector
  interface
    function oq_fourier_vector(f, a, b, omega, kernel, options, results) bind(C, name='oq_fourier_vector')
      import
      type(oq_vector_function), intent(in), optional :: f
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      type(oq_options), intent(in), optional :: options
      type(oq_result), intent(inout), optional :: results(*)
      integer(c_int32_t) :: oq_fourier_vector
    end function oq_fourier_vector
  end interface

  ! oq_spectrum_from_function for each of the f->m components of `f`, into spectra[0] to
  ! spectra[f->m - 1]. On failure all are NULL. Otherwise release each with oq_spectrum_free.
  !
  ! The status and the message are as for oq_fourier_vector, and so are `a`, `b` and `options`.
  public :: oq_spectrum_from_vector
  interface
    function oq_spectrum_from_vector(f, a, b, options, spectra) bind(C, name='oq_spectrum_from_vector')
      import
      type(oq_vector_function), intent(in), optional :: f
      real(c_double), value :: a
      real(c_double), value :: b
      type(oq_options), intent(in), optional :: options
      type(c_ptr), intent(inout), optional :: spectra(*)
      integer(c_int32_t) :: oq_spectrum_from_vector
    end function oq_spectrum_from_vector
  end interface

  ! The principal value of the integral of f(x) K(omega x) / (x - pole) from a to b,
  ! with K chosen by `kernel`, into `result`.
  !
  ! `a`, `b`, `omega` and `f` are as for oq_fourier. A `pole` outside the range gives the
  ! ordinary integral. f is not evaluated at the pole. A jump of f at the pole, or a pole
  ! at an end where f does not vanish, gives OQ_DIVERGENT. `options` may be NULL.
  public :: oq_principal_value
  interface
    function oq_principal_value(f, a, b, pole, omega, kernel, options, result) bind(C, &
        name='oq_principal_value')
      import
      type(oq_function), intent(in), optional :: f
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: pole
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      type(oq_options), intent(in), optional :: options
      type(oq_result), intent(inout), optional :: result
      integer(c_int32_t) :: oq_principal_value
    end function oq_principal_value
  end interface

  ! The end corrections for the FFT of samples h[0..M], `delta` apart from `a` to `b`.
  ! With S the sum of h[j] exp(i j w delta), the integral of their cubic interpolant
  ! times exp(i w x) is delta exp(i w a) (corfac S + corre + i corim). `w` is any
  ! finite number, and `delta` has the sign of b - a. endpts[0..7] holds the first four
  ! and the last four samples. Sets `*corre`, `*corim` and `*corfac`.
  public :: oq_dftcor
  interface
    function oq_dftcor(w, delta, a, b, endpts, corre, corim, corfac) bind(C, name='oq_dftcor')
      import
      real(c_double), value :: w
      real(c_double), value :: delta
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), intent(in), optional :: endpts(*)
      real(c_double), intent(inout), optional :: corre
      real(c_double), intent(inout), optional :: corim
      real(c_double), intent(inout), optional :: corfac
      integer(c_int32_t) :: oq_dftcor
    end function oq_dftcor
  end interface

  ! Sets `*cosint` and `*sinint` to the integrals of func(x) cos(w x) and func(x) sin(w x)
  ! from `a` to `b`: oq_fourier with OQ_EXP and the default options. `ctx` is passed to
  ! `func`. Nothing is kept, so for many `w` use oq_spectrum_from_function.
  public :: oq_dftint
  interface
    function oq_dftint(func, ctx, a, b, w, cosint, sinint) bind(C, name='oq_dftint')
      import
      type(c_funptr), value :: func
      type(c_ptr), value :: ctx
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: w
      real(c_double), intent(inout), optional :: cosint
      real(c_double), intent(inout), optional :: sinint
      integer(c_int32_t) :: oq_dftint
    end function oq_dftint
  end interface

  ! Makes dftint and dftint_ forget the functions that they have sampled on this thread.
  ! Call it after changing a function in a way that four probes could miss.
  public :: oq_dftint_reset
  interface
    subroutine oq_dftint_reset() bind(C, name='oq_dftint_reset')
      import
    end subroutine oq_dftint_reset
  end interface

  ! Solves y'' + g(t) y = 0 with y(t0) = y0 and y'(t0) = dy0, for a real `g` of
  ! either sign. Sets y[j] and dy[j] to y and y' at t[j], for j < n. The times `t`
  ! lead away from `t0` in order, in either direction, and may repeat or equal `t0`.
  ! `n` is at most 100000000. `options` and `dy` may be NULL.
  !
  ! The tolerance holds for the whole run: OQ_OK means that at every t[j] the errors
  ! in y and in y'/k are at most max(abs_tol, rel_tol * hypot(y, y'/k)), where k is
  ! sqrt|g|, or near a zero of g the inverse of the time over which y changes.
  ! Otherwise the status is OQ_NOT_CONVERGED and oq_last_error() gives the error
  ! estimate; times that options.max_evals did not suffice to reach hold NaN.
  ! A solution that overflows gives OQ_NOT_FINITE. Name kinks and narrow pulses of
  ! g in options.breaks, or raise options.min_evals to find them. options.noise is
  ! the relative error of g, and counts in the error. The call is always strict.
  !
  ! g may be singular at t0, as 2/t - 1 is at 0. If no solution has the initial
  ! values there, or more than one, the status is OQ_SINGULAR.
  public :: oq_ode_solve
  interface
    function oq_ode_solve(g, t0, y0, dy0, n, t, options, y, dy) bind(C, name='oq_ode_solve')
      import
      type(oq_function), intent(in), optional :: g
      real(c_double), value :: t0
      real(c_double), value :: y0
      real(c_double), value :: dy0
      integer(c_size_t), value :: n
      real(c_double), intent(in), optional :: t(*)
      type(oq_options), intent(in), optional :: options
      real(c_double), intent(inout), optional :: y(*)
      real(c_double), intent(inout), optional :: dy(*)
      integer(c_int32_t) :: oq_ode_solve
    end function oq_ode_solve
  end interface

  ! Solves y'' + p(t) y' + q(t) y = 0, where `p` and `q` are real or complex, and p
  ! may be NULL. `initial` holds two numbers: y and y' at `t0`. Sets y[j] and dy[j] to
  ! y and y' at t[j], for j < n. `t`, `n`, `options` and `dy`, the tolerance and the
  ! statuses are as for oq_ode_solve, with k = sqrt|q|. `options` and `dy` may be NULL.
  !
  ! The cost depends neither on the frequency nor on the strength of the damping.
  ! options.max_evals counts times, at each of which both p and q are evaluated.
  ! Either may be singular at t0, as p = 1/t is at 0.
  public :: oq_ode_solve_complex
  interface
    function oq_ode_solve_complex(p, q, t0, initial, n, t, options, y, dy) bind(C, name='oq_ode_solve_complex')
      import
      type(oq_function), intent(in), optional :: p
      type(oq_function), intent(in), optional :: q
      real(c_double), value :: t0
      complex(c_double_complex), intent(in), optional :: initial(*)
      integer(c_size_t), value :: n
      real(c_double), intent(in), optional :: t(*)
      type(oq_options), intent(in), optional :: options
      complex(c_double_complex), intent(inout), optional :: y(*)
      complex(c_double_complex), intent(inout), optional :: dy(*)
      integer(c_int32_t) :: oq_ode_solve_complex
    end function oq_ode_solve_complex
  end interface

  ! Iserles's modified Magnus method of `order` 4 or 6, with Filon-Lobatto
  ! quadrature, for y'' + g(t) y = 0 with y(t0) = y0 and y'(t0) = dy0. Takes `n`
  ! steps (at most 100000000) of the non-zero length `h`, which may be negative and
  ! may span many oscillations. Sets y[j] and dy[j] to y and y' at t0 + (j + 1) h,
  ! for j < n. `dy` may be NULL. `g` is real, of either sign. There is no error
  ! control: for that, use oq_ode_solve.
  public :: oq_ode_magnus
  interface
    function oq_ode_magnus(g, t0, y0, dy0, h, order, n, y, dy) bind(C, name='oq_ode_magnus')
      import
      type(oq_function), intent(in), optional :: g
      real(c_double), value :: t0
      real(c_double), value :: y0
      real(c_double), value :: dy0
      real(c_double), value :: h
      integer(c_int32_t), value :: order
      integer(c_size_t), value :: n
      real(c_double), intent(inout), optional :: y(*)
      real(c_double), intent(inout), optional :: dy(*)
      integer(c_int32_t) :: oq_ode_magnus
    end function oq_ode_magnus
  end interface

  ! Makes `boundary` from the `n_curves` (1 to 8192) `curves`, closed or open, which
  ! may not cross or touch. The wavenumber is `k_re` + i `k_im`, with k_im >= 0. Zero
  ! selects Laplace, whose fields are bounded at infinity; Helmholtz fields radiate.
  ! `options` may be NULL, and holds for every later call on the boundary and its
  ! solutions; its max_evals applies to each curve. The limit on unknowns is 4194304
  ! for Laplace and 2097152 for Helmholtz, whose curves may be 3000 wavelengths round.
  ! Free the result with oq_boundary_free.
  public :: oq_boundary_new
  interface
    function oq_boundary_new(curves, n_curves, k_re, k_im, options, boundary) bind(C, name='oq_boundary_new')
      import
      type(oq_curve), intent(in), optional :: curves(*)
      integer(c_size_t), value :: n_curves
      real(c_double), value :: k_re
      real(c_double), value :: k_im
      type(oq_options), intent(in), optional :: options
      type(c_ptr), intent(inout), optional :: boundary
      integer(c_int32_t) :: oq_boundary_new
    end function oq_boundary_new
  end interface

  ! Makes the `solution` that takes the values `data` on the curves of `boundary`,
  ! on both sides of each. `ctx` is passed to `data` untouched, and may be NULL.
  ! Refines until the tolerance, relative to the largest |u| on the curves, is met.
  ! OQ_NOT_CONVERGED gives a solution too. Free it with oq_solution_free.
  public :: oq_boundary_solve
  interface
    function oq_boundary_solve(boundary, data, ctx, solution) bind(C, name='oq_boundary_solve')
      import
      type(c_ptr), value :: boundary
      type(c_funptr), value :: data
      type(c_ptr), value :: ctx
      type(c_ptr), intent(inout), optional :: solution
      integer(c_int32_t) :: oq_boundary_solve
    end function oq_boundary_solve
  end interface

  ! Sets `capacity` to the logarithmic capacity (transfinite diameter) of all the
  ! curves of `boundary` together. The boundary must be one for Laplace.
  public :: oq_boundary_capacity
  interface
    function oq_boundary_capacity(boundary, capacity) bind(C, name='oq_boundary_capacity')
      import
      type(c_ptr), value :: boundary
      real(c_double), intent(inout), optional :: capacity
      integer(c_int32_t) :: oq_boundary_capacity
    end function oq_boundary_capacity
  end interface

  ! Frees `boundary`, which may be NULL.
  public :: oq_boundary_free
  interface
    subroutine oq_boundary_free(boundary) bind(C, name='oq_boundary_free')
      import
      type(c_ptr), value :: boundary
    end subroutine oq_boundary_free
  end interface

  ! Sets `u` to the field of `solution` at the points `z`, however close to a curve
  ! or on it, and `ux` and `uy` to its derivatives in x and y. Each array has `n`
  ! elements, none overlaps another, and `ux` and `uy` may be NULL. On a curve the
  ! gradient is that of one side or the other, and at a corner or the end of an arc
  ! it has no meaning. On an edge it is that of the left face, if that has a field. In
  ! a region with no field, and at a point source, all three are NaN.
  ! For Helmholtz, k times the distance from the curves is at most 1e11.
  public :: oq_solution_at
  interface
    function oq_solution_at(solution, n, z, u, ux, uy) bind(C, name='oq_solution_at')
      import
      type(c_ptr), value :: solution
      integer(c_size_t), value :: n
      complex(c_double_complex), intent(in), optional :: z(*)
      complex(c_double_complex), intent(inout), optional :: u(*)
      complex(c_double_complex), intent(inout), optional :: ux(*)
      complex(c_double_complex), intent(inout), optional :: uy(*)
      integer(c_int32_t) :: oq_solution_at
    end function oq_solution_at
  end interface

  ! Sets `value` to the limit of `solution` at infinity, less the incident field and
  ! the logarithm of any net charge. It is NaN if the unbounded region has no field.
  public :: oq_solution_at_infinity
  interface
    function oq_solution_at_infinity(solution, value) bind(C, name='oq_solution_at_infinity')
      import
      type(c_ptr), value :: solution
      complex(c_double_complex), intent(inout), optional :: value
      integer(c_int32_t) :: oq_solution_at_infinity
    end function oq_solution_at_infinity
  end interface

  ! Sets `density` to sigma, the charge per unit length of `solution`, at the
  ! parameters `t` of curve number `curve`, counted from 0. Both arrays have `n`
  ! elements. Each t lies in [0, 2 pi], or on an arc strictly between -1 and 1.
  public :: oq_solution_density
  interface
    function oq_solution_density(solution, curve, n, t, density) bind(C, name='oq_solution_density')
      import
      type(c_ptr), value :: solution
      integer(c_size_t), value :: curve
      integer(c_size_t), value :: n
      real(c_double), intent(in), optional :: t(*)
      complex(c_double_complex), intent(inout), optional :: density(*)
      integer(c_int32_t) :: oq_solution_density
    end function oq_solution_density
  end interface

  ! Sets `charge` to the integral of the density of `solution` over curve number
  ! `curve`, counted from 0: the integral of epsilon du/dn over its faces. An edge
  ! that touches a Dirichlet edge with another value gives OQ_DIVERGENT.
  public :: oq_solution_charge
  interface
    function oq_solution_charge(solution, curve, charge) bind(C, name='oq_solution_charge')
      import
      type(c_ptr), value :: solution
      integer(c_size_t), value :: curve
      complex(c_double_complex), intent(inout), optional :: charge
      integer(c_int32_t) :: oq_solution_charge
    end function oq_solution_charge
  end interface

  ! Sets the 2 `coefficients` to the limits of sigma sqrt(r) at the ends t = -1 and
  ! t = 1 of the arc number `curve`, counted from 0, of `solution`. Here r is the
  ! distance from the end. Straight ahead of it, u changes by -coefficient sqrt(r).
  public :: oq_solution_end_coefficients
  interface
    function oq_solution_end_coefficients(solution, curve, coefficients) bind(C, &
        name='oq_solution_end_coefficients')
      import
      type(c_ptr), value :: solution
      integer(c_size_t), value :: curve
      complex(c_double_complex), intent(inout), optional :: coefficients(*)
      integer(c_int32_t) :: oq_solution_end_coefficients
    end function oq_solution_end_coefficients
  end interface

  ! Sets `values` to the far field F of the Helmholtz `solution` at the `angles`, in
  ! radians: less the incident field, u(r exp(i angle))
  ! tends to F(angle) exp(i k r) / sqrt(r). Both arrays
  ! have `n` elements.
  public :: oq_solution_far_field
  interface
    function oq_solution_far_field(solution, n, angles, values) bind(C, name='oq_solution_far_field')
      import
      type(c_ptr), value :: solution
      integer(c_size_t), value :: n
      real(c_double), intent(in), optional :: angles(*)
      complex(c_double_complex), intent(inout), optional :: values(*)
      integer(c_int32_t) :: oq_solution_far_field
    end function oq_solution_far_field
  end interface

  ! Sets `error` to an estimate of the largest error of `solution`, anywhere in the plane.
  public :: oq_solution_error
  interface
    function oq_solution_error(solution, error) bind(C, name='oq_solution_error')
      import
      type(c_ptr), value :: solution
      real(c_double), intent(inout), optional :: error
      integer(c_int32_t) :: oq_solution_error
    end function oq_solution_error
  end interface

  ! Sets `unknowns` to the number of unknowns that the density of `solution` has.
  public :: oq_solution_unknowns
  interface
    function oq_solution_unknowns(solution, unknowns) bind(C, name='oq_solution_unknowns')
      import
      type(c_ptr), value :: solution
      integer(c_size_t), intent(inout), optional :: unknowns
      integer(c_int32_t) :: oq_solution_unknowns
    end function oq_solution_unknowns
  end interface

  ! Sets `iterations` to the Krylov iterations that `solution` took, on all meshes.
  ! Equations that are factorised take none.
  public :: oq_solution_iterations
  interface
    function oq_solution_iterations(solution, iterations) bind(C, name='oq_solution_iterations')
      import
      type(c_ptr), value :: solution
      integer(c_size_t), intent(inout), optional :: iterations
      integer(c_int32_t) :: oq_solution_iterations
    end function oq_solution_iterations
  end interface

  ! Frees `solution`, which may be NULL.
  public :: oq_solution_free
  interface
    subroutine oq_solution_free(solution) bind(C, name='oq_solution_free')
      import
      type(c_ptr), value :: solution
    end subroutine oq_solution_free
  end interface

  ! Makes `boundary` from the `n_edges` (1 to 8192) `edges`, which divide the plane into
  ! regions. Of those, the `n_regions` (1 to 8192) `regions` hold a field. In the others
  ! oq_solution_at gives NaN, and their resonances have no effect. Apart from the
  ! incident field, u radiates (Helmholtz), or is bounded at infinity wherever the
  ! charges allow (Laplace). `options` is as for oq_boundary_new. Free the result with
  ! oq_boundary_free.
  public :: oq_boundary_from_edges
  interface
    function oq_boundary_from_edges(n_edges, edges, n_regions, regions, options, boundary) bind(C, &
        name='oq_boundary_from_edges')
      import
      integer(c_size_t), value :: n_edges
      type(oq_edge), intent(in), optional :: edges(*)
      integer(c_size_t), value :: n_regions
      type(oq_region), intent(in), optional :: regions(*)
      type(oq_options), intent(in), optional :: options
      type(c_ptr), intent(inout), optional :: boundary
      integer(c_int32_t) :: oq_boundary_from_edges
    end function oq_boundary_from_edges
  end interface

  ! Makes the `solution` of `load` on `boundary`, which may be one from oq_boundary_new.
  ! It is the total field, incident field and sources included; its far field leaves out
  ! the incident one. The tolerance is relative to the largest |u| on the edges, or the
  ! largest that the incident field or a source alone would give there. Where only du/dn
  ! is given, u has mean 0 on those edges, and data with a net flux are OQ_SINGULAR.
  ! OQ_NOT_CONVERGED gives a solution too. Free it with oq_solution_free.
  public :: oq_boundary_solve_load
  interface
    function oq_boundary_solve_load(boundary, load, solution) bind(C, name='oq_boundary_solve_load')
      import
      type(c_ptr), value :: boundary
      type(oq_load), intent(in), optional :: load
      type(c_ptr), intent(inout), optional :: solution
      integer(c_int32_t) :: oq_boundary_solve_load
    end function oq_boundary_solve_load
  end interface

  ! For the `n` (at most 8192) Dirichlet `edges` of `boundary`, counted from 0, sets
  ! `matrix`[i * n + j] to the charge on edges[i] with edges[j] at 1 and every other
  ! Dirichlet edge at 0. `error` estimates the largest error of an entry, and may be
  ! NULL; the tolerance is relative to the largest entry. An edge that touches another
  ! Dirichlet edge has no finite charge, and gives OQ_DIVERGENT.
  public :: oq_boundary_capacitance
  interface
    function oq_boundary_capacitance(boundary, n, edges, matrix, error) bind(C, name='oq_boundary_capacitance')
      import
      type(c_ptr), value :: boundary
      integer(c_size_t), value :: n
      integer(c_size_t), intent(in), optional :: edges(*)
      complex(c_double_complex), intent(inout), optional :: matrix(*)
      real(c_double), intent(inout), optional :: error
      integer(c_int32_t) :: oq_boundary_capacitance
    end function oq_boundary_capacitance
  end interface

  ! Sets `u` and `dudn` to the values of `solution` on one face of edge number `edge`,
  ! counted from 0, at its parameters `t`. `side` is 1 for the field to the left as t
  ! increases, and -1 for the right. Each array has `n` elements, and either output may
  ! be NULL. They are NaN on a stretch where that face has no field, and a side with no
  ! field anywhere is an invalid argument. At a vertex, dudn has no meaning.
  public :: oq_solution_trace
  interface
    function oq_solution_trace(solution, edge, side, n, t, u, dudn) bind(C, name='oq_solution_trace')
      import
      type(c_ptr), value :: solution
      integer(c_size_t), value :: edge
      integer(c_int32_t), value :: side
      integer(c_size_t), value :: n
      real(c_double), intent(in), optional :: t(*)
      complex(c_double_complex), intent(inout), optional :: u(*)
      complex(c_double_complex), intent(inout), optional :: dudn(*)
      integer(c_int32_t) :: oq_solution_trace
    end function oq_solution_trace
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

  ! A Filon rule (Iserles) for the integral of f(x) weight(x) K(omega x) from `a`
  ! to `b` > a, where K is `kernel`. It is exact, for every `omega`, if `f` is a
  ! polynomial of degree less than `n`, the number of nodes, which is at most 64.
  !
  ! `weight` may be NULL, for 1. It is real, bounded, and smooth inside the range.
  ! With `node_set` OQ_NODES_GIVEN, `x` holds n increasing nodes in [a, b].
  ! Otherwise x is not read and may be NULL, weight must not be negative, and the
  ! nodes are its own. The error in `result` is NaN.
  public :: oq_filon
  interface
    function oq_filon(f, weight, a, b, omega, kernel, node_set, n, x, result) bind(C, name='oq_filon')
      import
      type(oq_function), intent(in), optional :: f
      type(oq_function), intent(in), optional :: weight
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      integer(c_int32_t), value :: node_set
      integer(c_size_t), value :: n
      real(c_double), intent(in), optional :: x(*)
      type(oq_result), intent(inout), optional :: result
      integer(c_int32_t) :: oq_filon
    end function oq_filon
  end interface

  ! The `n` `nodes` and `weights` of oq_filon: its value is the sum of
  ! weights[j] f(nodes[j]). `weight` and `x`, which may be NULL, and `a`, `b`,
  ! `omega`, `kernel` and `node_set` are as there.
  public :: oq_filon_rule
  interface
    function oq_filon_rule(weight, a, b, omega, kernel, node_set, n, x, nodes, weights) bind(C, &
        name='oq_filon_rule')
      import
      type(oq_function), intent(in), optional :: weight
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      integer(c_int32_t), value :: node_set
      integer(c_size_t), value :: n
      real(c_double), intent(in), optional :: x(*)
      real(c_double), intent(inout), optional :: nodes(*)
      complex(c_double_complex), intent(inout), optional :: weights(*)
      integer(c_int32_t) :: oq_filon_rule
    end function oq_filon_rule
  end interface

  ! Zamfirescu's rule for the integral of f(x) K(omega x) from `a` to `b` > a,
  ! where K is `kernel`: the rule of the weight 1 + K(omega x) less that of the
  ! weight 1, each on `points` <= 64 nodes of `node_set`. With Gauss nodes it is
  ! exact, for every `omega`, if `f` is a polynomial of degree less than
  ! 2 * points. The error in `result` is NaN.
  public :: oq_zamfirescu
  interface
    function oq_zamfirescu(f, a, b, omega, kernel, node_set, points, result) bind(C, name='oq_zamfirescu')
      import
      type(oq_function), intent(in), optional :: f
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      integer(c_int32_t), value :: node_set
      integer(c_size_t), value :: points
      type(oq_result), intent(inout), optional :: result
      integer(c_int32_t) :: oq_zamfirescu
    end function oq_zamfirescu
  end interface

  ! The `n` `nodes` and `weights` of oq_zamfirescu, with `a`, `b`, `omega`,
  ! `kernel`, `node_set` and `points` as there. n must be 2 * points, or
  ! 3 * points for OQ_EXP.
  public :: oq_zamfirescu_rule
  interface
    function oq_zamfirescu_rule(a, b, omega, kernel, node_set, points, n, nodes, weights) bind(C, &
        name='oq_zamfirescu_rule')
      import
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      integer(c_int32_t), value :: node_set
      integer(c_size_t), value :: points
      integer(c_size_t), value :: n
      real(c_double), intent(inout), optional :: nodes(*)
      complex(c_double_complex), intent(inout), optional :: weights(*)
      integer(c_int32_t) :: oq_zamfirescu_rule
    end function oq_zamfirescu_rule
  end interface

  ! Romanov's rule for the integral of f(x) exp(-damping x) K(omega x), where K
  ! is `kernel`: a smooth piecewise cubic through the values at the knots, times
  ! the damping and the kernel, exactly. For the Laplace integral of `f`(x) exp(-s x), take
  ! `damping` = Re s, `omega` = -Im s and OQ_EXP.
  !
  ! There are `n` knots, from 2 to 2^22. If `x` is NULL they are evenly spaced from
  ! `a` to `b` > a. Otherwise x holds them, increasing, and a and b are not read.
  ! The order is 4 if their spacing varies smoothly. The error in `result` is NaN.
  public :: oq_blended_parabola
  interface
    function oq_blended_parabola(f, a, b, omega, kernel, damping, n, x, result) bind(C, &
        name='oq_blended_parabola')
      import
      type(oq_function), intent(in), optional :: f
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      real(c_double), value :: damping
      integer(c_size_t), value :: n
      real(c_double), intent(in), optional :: x(*)
      type(oq_result), intent(inout), optional :: result
      integer(c_int32_t) :: oq_blended_parabola
    end function oq_blended_parabola
  end interface

  ! The `n` `nodes` and `weights` of oq_blended_parabola, for values at hand. `x`,
  ! which may be NULL, and `a`, `b`, `omega`, `kernel` and `damping` are as there.
  public :: oq_blended_parabola_rule
  interface
    function oq_blended_parabola_rule(a, b, omega, kernel, damping, n, x, nodes, weights) bind(C, &
        name='oq_blended_parabola_rule')
      import
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      real(c_double), value :: damping
      integer(c_size_t), value :: n
      real(c_double), intent(in), optional :: x(*)
      real(c_double), intent(inout), optional :: nodes(*)
      complex(c_double_complex), intent(inout), optional :: weights(*)
      integer(c_int32_t) :: oq_blended_parabola_rule
    end function oq_blended_parabola_rule
  end interface

  ! oq_blended_parabola from `a` to `b` > a, with `omega`, `kernel` and `damping`
  ! as there, on knots that it halves until `result` meets the tolerance of
  ! `options`, which may be NULL. `f` must be bounded. Name a peak narrower than a
  ! hundredth of the range in options.breaks.
  public :: oq_blended_parabola_auto
  interface
    function oq_blended_parabola_auto(f, a, b, omega, kernel, damping, options, result) bind(C, &
        name='oq_blended_parabola_auto')
      import
      type(oq_function), intent(in), optional :: f
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      real(c_double), value :: damping
      type(oq_options), intent(in), optional :: options
      type(oq_result), intent(inout), optional :: result
      integer(c_int32_t) :: oq_blended_parabola_auto
    end function oq_blended_parabola_auto
  end interface

  ! Adam and Adam's Simpson sum for the integral of f(x) K(`omega` x + `phase`),
  ! where K is `kernel`: a parabola through each three values of `f`, times the
  ! kernel, exactly. If `hyperbolic` is non-zero, then OQ_COS, OQ_SIN and OQ_EXP
  ! stand for cosh t, sinh t and exp t.
  !
  ! The number of knots, `n`, is odd, at least 3 and less than 2^22. If `x` is NULL
  ! they are evenly spaced from `a` to `b` > a. Otherwise x holds them, increasing,
  ! and a and b are not read. The error in `result` is NaN.
  public :: oq_simpson
  interface
    function oq_simpson(f, a, b, omega, kernel, phase, hyperbolic, n, x, result) bind(C, name='oq_simpson')
      import
      type(oq_function), intent(in), optional :: f
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      real(c_double), value :: phase
      integer(c_int32_t), value :: hyperbolic
      integer(c_size_t), value :: n
      real(c_double), intent(in), optional :: x(*)
      type(oq_result), intent(inout), optional :: result
      integer(c_int32_t) :: oq_simpson
    end function oq_simpson
  end interface

  ! The `n` `nodes` and `weights` of oq_simpson, for values at hand. `x`, which may
  ! be NULL, and `a`, `b`, `omega`, `kernel`, `phase` and `hyperbolic` are as there.
  public :: oq_simpson_rule
  interface
    function oq_simpson_rule(a, b, omega, kernel, phase, hyperbolic, n, x, nodes, weights) bind(C, &
        name='oq_simpson_rule')
      import
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      real(c_double), value :: phase
      integer(c_int32_t), value :: hyperbolic
      integer(c_size_t), value :: n
      real(c_double), intent(in), optional :: x(*)
      real(c_double), intent(inout), optional :: nodes(*)
      complex(c_double_complex), intent(inout), optional :: weights(*)
      integer(c_int32_t) :: oq_simpson_rule
    end function oq_simpson_rule
  end interface

  ! Sets `value` to a derivative at `x` of f(x) K(`omega` x + `phase`), by Adam and
  ! Adam's `formula`: `f` is differenced with the step `h` > 0, and K exactly, so h
  ! need not resolve K. `kernel` and `hyperbolic` give K, as in oq_simpson.
  public :: oq_leibniz_derivative
  interface
    function oq_leibniz_derivative(f, x, omega, kernel, phase, hyperbolic, formula, h, value) bind(C, &
        name='oq_leibniz_derivative')
      import
      type(oq_function), intent(in), optional :: f
      real(c_double), value :: x
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      real(c_double), value :: phase
      integer(c_int32_t), value :: hyperbolic
      integer(c_int32_t), value :: formula
      real(c_double), value :: h
      complex(c_double_complex), intent(inout), optional :: value
      integer(c_int32_t) :: oq_leibniz_derivative
    end function oq_leibniz_derivative
  end interface

  ! oq_leibniz_derivative for a derivative of any `order`, from 0 to 20, with `f`, `x`,
  ! `omega`, `kernel`, `phase`, `hyperbolic`, `h` and `value` as there. f is evaluated at
  ! `points` points centred on x: an odd number, greater than order and at most 21.
  ! The error is O(h^p), where p is points - order, rounded up to an even number.
  ! Rounding in f is amplified by h^-order.
  public :: oq_leibniz_nth_derivative
  interface
    function oq_leibniz_nth_derivative(f, x, omega, kernel, phase, hyperbolic, order, points, h, value) bind(C, &
        name='oq_leibniz_nth_derivative')
      import
      type(oq_function), intent(in), optional :: f
      real(c_double), value :: x
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      real(c_double), value :: phase
      integer(c_int32_t), value :: hyperbolic
      integer(c_size_t), value :: order
      integer(c_size_t), value :: points
      real(c_double), value :: h
      complex(c_double_complex), intent(inout), optional :: value
      integer(c_int32_t) :: oq_leibniz_nth_derivative
    end function oq_leibniz_nth_derivative
  end interface

  ! Hurwitz and Zweifel's rule for the integral of f(x) K(omega x) from 0 to
  ! infinity, where K is `kernel` and `omega` is not 0. It suits an analytic `f`
  ! that is even, for the cosine, or odd, for the sine. OQ_EXP takes both rules, so it
  ! asks f to be both: to vanish at 0 with all its derivatives. For any other f the
  ! error falls only as 1 / points^2.
  !
  ! Each of `half_cycles` half cycles has `points` nodes: 2N for their Gauss rule,
  ! or 1. points * half_cycles is at most 2^22. The partial sums are averaged
  ! `averagings` times: at most 1000, and fewer than half_cycles. The error in
  ! `result` is NaN.
  public :: oq_half_cycle
  interface
    function oq_half_cycle(f, omega, kernel, points, half_cycles, averagings, result) bind(C, &
        name='oq_half_cycle')
      import
      type(oq_function), intent(in), optional :: f
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      integer(c_size_t), value :: points
      integer(c_size_t), value :: half_cycles
      integer(c_size_t), value :: averagings
      type(oq_result), intent(inout), optional :: result
      integer(c_int32_t) :: oq_half_cycle
    end function oq_half_cycle
  end interface

  ! The `n` `nodes` and `weights` of oq_half_cycle, with `omega`, `kernel`,
  ! `points`, `half_cycles` and `averagings` as there. n must be
  ! points * half_cycles for OQ_SIN, points / 2 (rounded down) fewer for OQ_COS, and
  ! the sum of the two for OQ_EXP.
  public :: oq_half_cycle_rule
  interface
    function oq_half_cycle_rule(omega, kernel, points, half_cycles, averagings, n, nodes, weights) bind(C, &
        name='oq_half_cycle_rule')
      import
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      integer(c_size_t), value :: points
      integer(c_size_t), value :: half_cycles
      integer(c_size_t), value :: averagings
      integer(c_size_t), value :: n
      real(c_double), intent(inout), optional :: nodes(*)
      complex(c_double_complex), intent(inout), optional :: weights(*)
      integer(c_int32_t) :: oq_half_cycle_rule
    end function oq_half_cycle_rule
  end interface

  ! oq_half_cycle, with `f`, `omega` and `kernel` as there, to the tolerance of `options`,
  ! which may be NULL. `points`, `half_cycles` and `averagings`, which may be NULL, get the
  ! rule that gave `result`. Its error is measured as in oq_double_exponential_auto.
  ! options.breaks is not used.
  public :: oq_half_cycle_auto
  interface
    function oq_half_cycle_auto(f, omega, kernel, options, points, half_cycles, averagings, result) bind(C, &
        name='oq_half_cycle_auto')
      import
      type(oq_function), intent(in), optional :: f
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      type(oq_options), intent(in), optional :: options
      integer(c_size_t), intent(inout), optional :: points
      integer(c_size_t), intent(inout), optional :: half_cycles
      integer(c_size_t), intent(inout), optional :: averagings
      type(oq_result), intent(inout), optional :: result
      integer(c_int32_t) :: oq_half_cycle_auto
    end function oq_half_cycle_auto
  end interface

  ! Lund's sinc rule for the integral of f(x) K(`omega` x) from 0 to infinity, where
  ! K is `kernel`. `f` may be singular at 0. The nodes are asinh(exp(j h)), for j
  ! from -`below` to `above`, each at most 2^21, and `h` > 0.
  !
  ! For an f that decays slowly, Euler's transformation sums the last `euler_terms`
  ! half cycles, at most 1000; pi / (|omega| h) must then be a whole number.
  ! oq_sinc_grid chooses all four. The error in `result` is NaN.
  public :: oq_sinc
  interface
    function oq_sinc(f, omega, kernel, h, below, above, euler_terms, result) bind(C, name='oq_sinc')
      import
      type(oq_function), intent(in), optional :: f
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      real(c_double), value :: h
      integer(c_size_t), value :: below
      integer(c_size_t), value :: above
      integer(c_size_t), value :: euler_terms
      type(oq_result), intent(inout), optional :: result
      integer(c_int32_t) :: oq_sinc
    end function oq_sinc
  end interface

  ! The `n` `nodes` and `weights` of oq_sinc, with `omega`, `kernel`, `h`, `below`,
  ! `above` and `euler_terms` as there. n must be below + above + 1.
  public :: oq_sinc_rule
  interface
    function oq_sinc_rule(omega, kernel, h, below, above, euler_terms, n, nodes, weights) bind(C, &
        name='oq_sinc_rule')
      import
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      real(c_double), value :: h
      integer(c_size_t), value :: below
      integer(c_size_t), value :: above
      integer(c_size_t), value :: euler_terms
      integer(c_size_t), value :: n
      real(c_double), intent(inout), optional :: nodes(*)
      complex(c_double_complex), intent(inout), optional :: weights(*)
      integer(c_int32_t) :: oq_sinc_rule
    end function oq_sinc_rule
  end interface

  ! Sets `h`, `below`, `above` and `euler_terms` to Lund's a priori choice for oq_sinc
  ! at the frequency `omega`. It aims at an error of 10^-`digits`, with digits from
  ! 1 to 32, but does not guarantee it, and nothing checks it.
  !
  ! f is of size 1, behaves as x^(`power` - 1) near 0, with power > 0, and is analytic
  ! where |arg sinh x| < `strip` <= pi/2. Far out it behaves as exp(-`decay` x). A
  ! decay of 0 stands for any slower one, and selects Euler's transformation.
  public :: oq_sinc_grid
  interface
    function oq_sinc_grid(omega, digits, strip, power, decay, h, below, above, euler_terms) bind(C, &
        name='oq_sinc_grid')
      import
      real(c_double), value :: omega
      real(c_double), value :: digits
      real(c_double), value :: strip
      real(c_double), value :: power
      real(c_double), value :: decay
      real(c_double), intent(inout), optional :: h
      integer(c_size_t), intent(inout), optional :: below
      integer(c_size_t), intent(inout), optional :: above
      integer(c_size_t), intent(inout), optional :: euler_terms
      integer(c_int32_t) :: oq_sinc_grid
    end function oq_sinc_grid
  end interface

  ! Sets `above` to Lund's practical cut-off for oq_sinc, with `f`, `omega`, `h` and
  ! `euler_terms` as there. Euler's transformation then starts at the first zero of
  ! sin(omega x) past x = 1 where |f| <= `share` |omega| h / pi. share is in (0, 1], for an
  ! f of size 1. The grid is far shorter than oq_sinc_grid's, and nothing checks it.
  public :: oq_sinc_cutoff
  interface
    function oq_sinc_cutoff(f, omega, h, euler_terms, share, above) bind(C, name='oq_sinc_cutoff')
      import
      type(oq_function), intent(in), optional :: f
      real(c_double), value :: omega
      real(c_double), value :: h
      integer(c_size_t), value :: euler_terms
      real(c_double), value :: share
      integer(c_size_t), intent(inout), optional :: above
      integer(c_int32_t) :: oq_sinc_cutoff
    end function oq_sinc_cutoff
  end interface

  ! oq_sinc, with `f` and `kernel` as there and an `omega` that is not 0, to the tolerance
  ! of `options`, which may be NULL. `h`, `below`, `above` and `euler_terms`, which may be
  ! NULL, get the rule that gave `result`. Its error is measured as in
  ! oq_double_exponential_auto. options.breaks is not used.
  public :: oq_sinc_auto
  interface
    function oq_sinc_auto(f, omega, kernel, options, h, below, above, euler_terms, result) bind(C, &
        name='oq_sinc_auto')
      import
      type(oq_function), intent(in), optional :: f
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      type(oq_options), intent(in), optional :: options
      real(c_double), intent(inout), optional :: h
      integer(c_size_t), intent(inout), optional :: below
      integer(c_size_t), intent(inout), optional :: above
      integer(c_size_t), intent(inout), optional :: euler_terms
      type(oq_result), intent(inout), optional :: result
      integer(c_int32_t) :: oq_sinc_auto
    end function oq_sinc_auto
  end interface

  ! The double exponential rule for the integral of f(x) K(omega x) from 0 to
  ! infinity, where K is `kernel` and `omega` is not 0. `f` is analytic for x > 0, may
  ! be singular at 0, and may decay slowly. The nodes are the images under `map` of
  ! j h, for j from -`below` to `above`, each at most 2^21, and `h` > 0. The error in
  ! `result` is NaN.
  public :: oq_double_exponential
  interface
    function oq_double_exponential(f, omega, kernel, map, h, below, above, result) bind(C, &
        name='oq_double_exponential')
      import
      type(oq_function), intent(in), optional :: f
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      integer(c_int32_t), value :: map
      real(c_double), value :: h
      integer(c_size_t), value :: below
      integer(c_size_t), value :: above
      type(oq_result), intent(inout), optional :: result
      integer(c_int32_t) :: oq_double_exponential
    end function oq_double_exponential
  end interface

  ! The `n` `nodes` and `weights` of oq_double_exponential, with `omega`, `kernel`,
  ! `map`, `h`, `below` and `above` as there. n must be below + above + 1, or twice
  ! that for OQ_EXP. Skip a node whose weight is 0: it may have underflowed to 0.
  public :: oq_double_exponential_rule
  interface
    function oq_double_exponential_rule(omega, kernel, map, h, below, above, n, nodes, weights) bind(C, &
        name='oq_double_exponential_rule')
      import
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      integer(c_int32_t), value :: map
      real(c_double), value :: h
      integer(c_size_t), value :: below
      integer(c_size_t), value :: above
      integer(c_size_t), value :: n
      real(c_double), intent(inout), optional :: nodes(*)
      complex(c_double_complex), intent(inout), optional :: weights(*)
      integer(c_int32_t) :: oq_double_exponential_rule
    end function oq_double_exponential_rule
  end interface

  ! Sets `h` and `below` to Denich and Novati's a priori choice for
  ! oq_double_exponential with `map` and `above`, from 1 to 2^21. `angle`, in (0, pi],
  ! is |arg z| for the pole z of f that is nearest to the positive real axis.
  public :: oq_double_exponential_grid
  interface
    function oq_double_exponential_grid(map, angle, above, h, below) bind(C, name='oq_double_exponential_grid')
      import
      integer(c_int32_t), value :: map
      real(c_double), value :: angle
      integer(c_size_t), value :: above
      real(c_double), intent(inout), optional :: h
      integer(c_size_t), intent(inout), optional :: below
      integer(c_int32_t) :: oq_double_exponential_grid
    end function oq_double_exponential_grid
  end interface

  ! Sets `error` to Denich and Novati's a priori estimate of the error of
  ! oq_double_exponential, for OQ_COS or OQ_SIN, with `omega`, `map`, `h`, `below` and
  ! `above` as there. |f| is at most `bound` for x > 0. Its nearest singularities are the
  ! simple poles `pole_re` +- i `pole_im`, where its residue has the modulus `residue`.
  public :: oq_double_exponential_estimate
  interface
    function oq_double_exponential_estimate(omega, map, h, below, above, bound, pole_re, pole_im, residue, &
        error) bind(C, name='oq_double_exponential_estimate')
      import
      real(c_double), value :: omega
      integer(c_int32_t), value :: map
      real(c_double), value :: h
      integer(c_size_t), value :: below
      integer(c_size_t), value :: above
      real(c_double), value :: bound
      real(c_double), value :: pole_re
      real(c_double), value :: pole_im
      real(c_double), value :: residue
      real(c_double), intent(inout), optional :: error
      integer(c_int32_t) :: oq_double_exponential_estimate
    end function oq_double_exponential_estimate
  end interface

  ! oq_double_exponential with OQ_DE_SINH, and `f`, `omega` and `kernel` as there, on a
  ! grid that Denich and Novati's Algorithm 5 chooses for the tolerance of `options`,
  ! which may be NULL. `h` and `above`, which may be NULL, get that grid; below = above.
  !
  ! `pilot`, from 1 to 1000, is the algorithm's N1 (10 to 20 in the paper), and
  ! `stretch`, from 1 to 2, its gamma (1.2). The error in `result` is measured against
  ! finer rules, for one or two thousand evaluations. A grid that misses the tolerance
  ! is refined up to `retries` times, at most 32: 8 is ample, and 0 keeps the paper's
  ! choice, which often gives OQ_NOT_CONVERGED. options.breaks is not used.
  public :: oq_double_exponential_auto
  interface
    function oq_double_exponential_auto(f, omega, kernel, pilot, stretch, retries, options, h, above, result) &
        bind(C, name='oq_double_exponential_auto')
      import
      type(oq_function), intent(in), optional :: f
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      integer(c_size_t), value :: pilot
      real(c_double), value :: stretch
      integer(c_size_t), value :: retries
      type(oq_options), intent(in), optional :: options
      real(c_double), intent(inout), optional :: h
      integer(c_size_t), intent(inout), optional :: above
      type(oq_result), intent(inout), optional :: result
      integer(c_int32_t) :: oq_double_exponential_auto
    end function oq_double_exponential_auto
  end interface

  ! One trapezoidal sum (Temme) for the integral of `f` from `a` to `b` > a. Either may
  ! be infinite. The nodes lie (j + `shift`) `h` from the origin, for whole j, with h > 0
  ! and shift in [0, 1). The origin is a, or b if only b is finite, or 0 on the whole
  ! line. If `symmetric` is non-zero, f is even about the middle of the range, which
  ! is then the origin; shift must be 0 or 0.5, and half the nodes are spared.
  !
  ! `f2` and `f4` are the second and fourth derivatives of f; f4 may be NULL, or both.
  ! They do the work of a step half or a third as long, if f is periodic or vanishes
  ! with all its derivatives at both ends. A finite sum has at most 2^22 nodes, and an
  ! infinite one must fall below rounding in 2^20 steps. The error in `result` is NaN.
  public :: oq_trapezoid
  interface
    function oq_trapezoid(f, f2, f4, a, b, h, shift, symmetric, result) bind(C, name='oq_trapezoid')
      import
      type(oq_function), intent(in), optional :: f
      type(oq_function), intent(in), optional :: f2
      type(oq_function), intent(in), optional :: f4
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: h
      real(c_double), value :: shift
      integer(c_int32_t), value :: symmetric
      type(oq_result), intent(inout), optional :: result
      integer(c_int32_t) :: oq_trapezoid
    end function oq_trapezoid
  end interface

  ! oq_trapezoid without derivatives, and `f`, `a`, `b`, `shift` and `symmetric` as there.
  ! The step starts from `h`, shortened to divide a finite range, and is halved until
  ! `result` meets the tolerance of `options`, which may be NULL.
  !
  ! h should be no wider than the narrowest peak of f. On an infinite range f must decay
  ! quickly, and must not rise again once it is negligible. options.breaks is not used.
  public :: oq_trapezoid_auto
  interface
    function oq_trapezoid_auto(f, a, b, h, shift, symmetric, options, result) bind(C, name='oq_trapezoid_auto')
      import
      type(oq_function), intent(in), optional :: f
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: h
      real(c_double), value :: shift
      integer(c_int32_t), value :: symmetric
      type(oq_options), intent(in), optional :: options
      type(oq_result), intent(inout), optional :: result
      integer(c_int32_t) :: oq_trapezoid_auto
    end function oq_trapezoid_auto
  end interface

  ! Denich and Novati's coupled Gauss rule for the integral of
  ! f(x) x^(alpha - 1) exp(-beta x) K(omega x) from 0 to infinity, where K is
  ! `kernel`. `alpha` is in (0, 100], `beta` is positive and `omega` is finite. It is
  ! exact if `f` is a polynomial of degree under 2 * `points`; points is 1 to 100.
  !
  ! The error in `result` is estimated by the averaged Gauss rule. That doubles the
  ! evaluations and may need f a little below 0; if f is not finite at one of those
  ! nodes, the error is NaN.
  public :: oq_coupled_gauss
  interface
    function oq_coupled_gauss(f, omega, kernel, alpha, beta, points, result) bind(C, name='oq_coupled_gauss')
      import
      type(oq_function), intent(in), optional :: f
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      real(c_double), value :: alpha
      real(c_double), value :: beta
      integer(c_size_t), value :: points
      type(oq_result), intent(inout), optional :: result
      integer(c_int32_t) :: oq_coupled_gauss
    end function oq_coupled_gauss
  end interface

  ! The `n` `nodes` and `weights` of oq_coupled_gauss: its value is the sum of
  ! weights[j] f(nodes[j]). n must be 2 * `points`, or 3 * points if `kernel` is
  ! OQ_EXP. `alpha`, `beta` and `omega` are as there.
  public :: oq_coupled_gauss_rule
  interface
    function oq_coupled_gauss_rule(omega, kernel, alpha, beta, points, n, nodes, weights) bind(C, &
        name='oq_coupled_gauss_rule')
      import
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      real(c_double), value :: alpha
      real(c_double), value :: beta
      integer(c_size_t), value :: points
      integer(c_size_t), value :: n
      real(c_double), intent(inout), optional :: nodes(*)
      complex(c_double_complex), intent(inout), optional :: weights(*)
      integer(c_int32_t) :: oq_coupled_gauss_rule
    end function oq_coupled_gauss_rule
  end interface

  ! Wu and Wang's first rule, for the integral of f(x) g(K(omega x)) from `a` to
  ! `b` > a. K is `kernel`, OQ_COS or OQ_SIN, and `g` is real, smooth and not negative
  ! on [-1, 1]. It is the Gauss rule of that weight, with `n` nodes (1 to 96), so it is
  ! exact if `f` is a polynomial of degree under 2 n. Its cost does not grow with
  ! `omega`. The error in `result` is NaN.
  public :: oq_composite_gauss
  interface
    function oq_composite_gauss(f, g, a, b, omega, kernel, n, result) bind(C, name='oq_composite_gauss')
      import
      type(oq_function), intent(in), optional :: f
      type(oq_function), intent(in), optional :: g
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      integer(c_size_t), value :: n
      type(oq_result), intent(inout), optional :: result
      integer(c_int32_t) :: oq_composite_gauss
    end function oq_composite_gauss
  end interface

  ! The `n` `nodes` and `weights` of oq_composite_gauss: its value is the sum of
  ! weights[j] f(nodes[j]). `g`, `a`, `b`, `omega` and `kernel` are as there.
  public :: oq_composite_gauss_rule
  interface
    function oq_composite_gauss_rule(g, a, b, omega, kernel, n, nodes, weights) bind(C, &
        name='oq_composite_gauss_rule')
      import
      type(oq_function), intent(in), optional :: g
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      integer(c_size_t), value :: n
      real(c_double), intent(inout), optional :: nodes(*)
      complex(c_double_complex), intent(inout), optional :: weights(*)
      integer(c_int32_t) :: oq_composite_gauss_rule
    end function oq_composite_gauss_rule
  end interface

  ! Wu and Wang's second rule, for the integral of f(x) g(K(omega x)) from `a` to
  ! `b` > a. K is `kernel`, OQ_COS or OQ_SIN; `g` is real and smooth on [-1, 1]; `f` is
  ! analytic near the range; |`omega`| (b - a) is at most 1e12.
  !
  ! g(K(omega x)) less its mean gets a Gauss rule of `points` complex nodes (1 to 24),
  ! whose error falls as omega^-(points + 1) if points is even. The mean gets a
  ! Gauss-Legendre rule of `mean_points` nodes (at most 1024; with 0 that part is
  ! left out). The rule does not exist for every omega, and then the status is
  ! OQ_SINGULAR; multiples of 4 are the safest points. The error in `result` is NaN.
  public :: oq_composite_asymptotic
  interface
    function oq_composite_asymptotic(f, g, a, b, omega, kernel, points, mean_points, result) bind(C, &
        name='oq_composite_asymptotic')
      import
      type(oq_complex_function), intent(in), optional :: f
      type(oq_function), intent(in), optional :: g
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      integer(c_size_t), value :: points
      integer(c_size_t), value :: mean_points
      type(oq_result), intent(inout), optional :: result
      integer(c_int32_t) :: oq_composite_asymptotic
    end function oq_composite_asymptotic
  end interface

  ! The `n` `nodes` and `weights` of oq_composite_asymptotic: its value is the sum of
  ! weights[j] f(nodes[j]). n must be `points` + `mean_points`, and the nodes for the
  ! mean come last. `g`, `a`, `b`, `omega` and `kernel` are as there.
  public :: oq_composite_asymptotic_rule
  interface
    function oq_composite_asymptotic_rule(g, a, b, omega, kernel, points, mean_points, n, nodes, weights) &
        bind(C, name='oq_composite_asymptotic_rule')
      import
      type(oq_function), intent(in), optional :: g
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      integer(c_size_t), value :: points
      integer(c_size_t), value :: mean_points
      integer(c_size_t), value :: n
      complex(c_double_complex), intent(inout), optional :: nodes(*)
      complex(c_double_complex), intent(inout), optional :: weights(*)
      integer(c_int32_t) :: oq_composite_asymptotic_rule
    end function oq_composite_asymptotic_rule
  end interface

  ! Evans's or Ehrenmark's rule, as `formula` selects, for the integral of
  ! f(x) K(omega g(x)) from `a` to `b` > a, where K is `kernel`. The range is cut into
  ! `panels` equal panels (1 to 2097152). The real phase `g` may have stationary points,
  ! and `f` may be complex. `omega` is finite. The error in `result` is NaN.
  public :: oq_evans
  interface
    function oq_evans(f, g, a, b, omega, kernel, formula, panels, result) bind(C, name='oq_evans')
      import
      type(oq_function), intent(in), optional :: f
      type(oq_function), intent(in), optional :: g
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      integer(c_int32_t), value :: formula
      integer(c_size_t), value :: panels
      type(oq_result), intent(inout), optional :: result
      integer(c_int32_t) :: oq_evans
    end function oq_evans
  end interface

  ! The `n` `nodes` and `weights` of oq_evans: its value is the sum of
  ! weights[j] f(nodes[j]). n must be `panels` + 1 if `formula` is OQ_EVANS_LINEAR,
  ! 4 * panels + 1 if it is OQ_EVANS_EHRENMARK_FIVE, and 2 * panels + 1 otherwise.
  ! `g`, `a`, `b`, `omega` and `kernel` are as there.
  public :: oq_evans_rule
  interface
    function oq_evans_rule(g, a, b, omega, kernel, formula, panels, n, nodes, weights) bind(C, &
        name='oq_evans_rule')
      import
      type(oq_function), intent(in), optional :: g
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      integer(c_int32_t), value :: formula
      integer(c_size_t), value :: panels
      integer(c_size_t), value :: n
      real(c_double), intent(inout), optional :: nodes(*)
      complex(c_double_complex), intent(inout), optional :: weights(*)
      integer(c_int32_t) :: oq_evans_rule
    end function oq_evans_rule
  end interface

  ! Levin's collocation rule for the integral of f(x) K(omega g(x)) from `a` to
  ! `b` > a, where K is `kernel` and `dg` is the derivative of the real phase `g`. `f` is
  ! evaluated at `n` nodes (at most 64) of `node_set`, which is not OQ_NODES_GIVEN.
  ! If dg has no zero in the range, the error falls as 1/`omega`^2 with
  ! OQ_NODES_LOBATTO, and otherwise as 1/omega. The error in `result` is NaN.
  public :: oq_levin
  interface
    function oq_levin(f, g, dg, a, b, omega, kernel, node_set, n, result) bind(C, name='oq_levin')
      import
      type(oq_function), intent(in), optional :: f
      type(oq_function), intent(in), optional :: g
      type(oq_function), intent(in), optional :: dg
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      integer(c_int32_t), value :: node_set
      integer(c_size_t), value :: n
      type(oq_result), intent(inout), optional :: result
      integer(c_int32_t) :: oq_levin
    end function oq_levin
  end interface

  ! The `n` `nodes` and `weights` of oq_levin: its value is the sum of
  ! weights[j] f(nodes[j]). `g`, `dg`, `a`, `b`, `omega`, `kernel` and `node_set` are as there.
  public :: oq_levin_rule
  interface
    function oq_levin_rule(g, dg, a, b, omega, kernel, node_set, n, nodes, weights) bind(C, &
        name='oq_levin_rule')
      import
      type(oq_function), intent(in), optional :: g
      type(oq_function), intent(in), optional :: dg
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      integer(c_int32_t), value :: node_set
      integer(c_size_t), value :: n
      real(c_double), intent(inout), optional :: nodes(*)
      complex(c_double_complex), intent(inout), optional :: weights(*)
      integer(c_int32_t) :: oq_levin_rule
    end function oq_levin_rule
  end interface

  ! Numerical steepest descent for the integral of f(x) K(omega g(x)) from `a` to
  ! `b` > a, where K is `kernel` and `omega` is not zero. `f` and `g` are analytic, g is
  ! real on the real line, and `dg` is its derivative.
  !
  ! `saddles` holds the `n_saddles` (at most 1024) zeros of dg that the deformed path
  ! crosses: all between a and b, and any complex ones near enough to matter (for
  ! OQ_SADDLE_HERMITE, those where |exp(i |omega| g)| < 1). It may be NULL if there
  ! are none. Each end and each saddle gets `points` nodes: at most 64, or 20 if
  ! `formula` is OQ_SADDLE_UNIFORM.
  !
  ! The rule improves as |omega| grows. It is wrong if a singularity of f or g lies
  ! between the range and the paths, and poor if a saddle is within a few
  ! oscillations of an end. A path that cannot be followed gives OQ_SINGULAR. A saddle
  ! that is listed twice, or is found on or near the range and is not listed, gives
  ! OQ_INVALID_ARGUMENT. The error in `result` is NaN.
  public :: oq_steepest_descent
  interface
    function oq_steepest_descent(f, g, dg, a, b, omega, kernel, n_saddles, saddles, formula, points, result) &
        bind(C, name='oq_steepest_descent')
      import
      type(oq_complex_function), intent(in), optional :: f
      type(oq_complex_function), intent(in), optional :: g
      type(oq_complex_function), intent(in), optional :: dg
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      integer(c_size_t), value :: n_saddles
      complex(c_double_complex), intent(in), optional :: saddles(*)
      integer(c_int32_t), value :: formula
      integer(c_size_t), value :: points
      type(oq_result), intent(inout), optional :: result
      integer(c_int32_t) :: oq_steepest_descent
    end function oq_steepest_descent
  end interface

  ! The `n` `nodes` and `weights` of oq_steepest_descent: its value is the sum of
  ! weights[j] f(nodes[j]). n must be (2 + `n_saddles`) * `points` if `kernel` is OQ_EXP,
  ! and twice that otherwise. The nodes of `a` come first, then those of `b`, then those
  ! of the `saddles`, which may be NULL if there are none. `g`, `dg`, `omega` and
  ! `formula` are as there.
  public :: oq_steepest_descent_rule
  interface
    function oq_steepest_descent_rule(g, dg, a, b, omega, kernel, n_saddles, saddles, formula, points, n, &
        nodes, weights) bind(C, name='oq_steepest_descent_rule')
      import
      type(oq_complex_function), intent(in), optional :: g
      type(oq_complex_function), intent(in), optional :: dg
      real(c_double), value :: a
      real(c_double), value :: b
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      integer(c_size_t), value :: n_saddles
      complex(c_double_complex), intent(in), optional :: saddles(*)
      integer(c_int32_t), value :: formula
      integer(c_size_t), value :: points
      integer(c_size_t), value :: n
      complex(c_double_complex), intent(inout), optional :: nodes(*)
      complex(c_double_complex), intent(inout), optional :: weights(*)
      integer(c_int32_t) :: oq_steepest_descent_rule
    end function oq_steepest_descent_rule
  end interface

  ! The integral of f(x) K(omega (x^3/3 - c x)) from -1 to 1, by the rule of Huybrechs,
  ! Kuijlaars and Lejon, whose accuracy is uniform in `c` as the saddles +-sqrt(c)
  ! coalesce. K is `kernel`, `f` is analytic and `omega` is not zero. c is under 1, where
  ! the saddles meet the ends and the rule fails. Each end gets `points` nodes, and the
  ! saddles together as many; points is even, from 2 to 40. The error in `result` is NaN.
  !
  ! The rule is asymptotic, and needs a high frequency: |omega| (1 - c)^2 should be over
  ! about 20. Below that it loses its digits, and nothing says so: use oq_oscillatory.
  public :: oq_cubic_phase
  interface
    function oq_cubic_phase(f, omega, kernel, c, points, result) bind(C, name='oq_cubic_phase')
      import
      type(oq_complex_function), intent(in), optional :: f
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      real(c_double), value :: c
      integer(c_size_t), value :: points
      type(oq_result), intent(inout), optional :: result
      integer(c_int32_t) :: oq_cubic_phase
    end function oq_cubic_phase
  end interface

  ! The `n` `nodes` and `weights` of oq_cubic_phase: its value is the sum of
  ! weights[j] f(nodes[j]). n must be 3 * `points` if `kernel` is OQ_EXP, and 6 * points
  ! otherwise. `c` and `omega` are as there.
  public :: oq_cubic_phase_rule
  interface
    function oq_cubic_phase_rule(omega, kernel, c, points, n, nodes, weights) bind(C, &
        name='oq_cubic_phase_rule')
      import
      real(c_double), value :: omega
      integer(c_int32_t), value :: kernel
      real(c_double), value :: c
      integer(c_size_t), value :: points
      integer(c_size_t), value :: n
      complex(c_double_complex), intent(inout), optional :: nodes(*)
      complex(c_double_complex), intent(inout), optional :: weights(*)
      integer(c_int32_t) :: oq_cubic_phase_rule
    end function oq_cubic_phase_rule
  end interface

  ! The `n` `nodes` and `weights` of the Gauss rule for the integral of
  ! f(z) exp(i (z^3/3 - delta z)) along a contour from infinity at the angle 5 pi/6 to
  ! infinity at pi/6. It is exact if f is a polynomial of degree under 2 n. n is from 1
  ! to 40, and |`delta`| is at most 1e16. For an odd n the rule does not exist at isolated
  ! values of delta from 2.338 up, which give OQ_SINGULAR, and it is poor near them.
  public :: oq_uniform_saddle_rule
  interface
    function oq_uniform_saddle_rule(delta, n, nodes, weights) bind(C, name='oq_uniform_saddle_rule')
      import
      real(c_double), value :: delta
      integer(c_size_t), value :: n
      complex(c_double_complex), intent(inout), optional :: nodes(*)
      complex(c_double_complex), intent(inout), optional :: weights(*)
      integer(c_int32_t) :: oq_uniform_saddle_rule
    end function oq_uniform_saddle_rule
  end interface

  ! Sets density[j], for j < n, to the density of `layer` at x[j], a value of its
  ! paper's own variable, in which the density is periodic. A method whose unknowns
  ! are values at nodes gives their trigonometric interpolant.
  public :: oq_layer_density
  interface
    function oq_layer_density(layer, n, x, density) bind(C, name='oq_layer_density')
      import
      type(c_ptr), value :: layer
      integer(c_size_t), value :: n
      real(c_double), intent(in), optional :: x(*)
      complex(c_double_complex), intent(inout), optional :: density(*)
      integer(c_int32_t) :: oq_layer_density
    end function oq_layer_density
  end interface

  ! Sets u[j], for j < n, to the potential of `layer` at z[j], by its paper's
  ! quadrature formula. That loses its accuracy within a few mesh steps of the
  ! curve, and gives OQ_NOT_FINITE at one of its nodes.
  public :: oq_layer_potential
  interface
    function oq_layer_potential(layer, n, z, u) bind(C, name='oq_layer_potential')
      import
      type(c_ptr), value :: layer
      integer(c_size_t), value :: n
      complex(c_double_complex), intent(in), optional :: z(*)
      complex(c_double_complex), intent(inout), optional :: u(*)
      integer(c_int32_t) :: oq_layer_potential
    end function oq_layer_potential
  end interface

  ! Sets `constant` to the constant in the potential of `layer`: its value at
  ! infinity after oq_atkinson_sloan_solve with `bounded` set, and otherwise 0.
  public :: oq_layer_constant
  interface
    function oq_layer_constant(layer, constant) bind(C, name='oq_layer_constant')
      import
      type(c_ptr), value :: layer
      complex(c_double_complex), intent(inout), optional :: constant
      integer(c_int32_t) :: oq_layer_constant
    end function oq_layer_constant
  end interface

  ! Richardson's extrapolation of density and potential: a new `layer` in which an
  ! error proportional to h^order cancels, for a positive `order`. `coarse` and `fine`
  ! must come from the same call but for a larger n in `fine`. Both may then be freed.
  ! Layers of different curves, methods or degrees are refused. Different data go unseen.
  public :: oq_layer_extrapolate
  interface
    function oq_layer_extrapolate(coarse, fine, order, layer) bind(C, name='oq_layer_extrapolate')
      import
      type(c_ptr), value :: coarse
      type(c_ptr), value :: fine
      real(c_double), value :: order
      type(c_ptr), intent(inout), optional :: layer
      integer(c_int32_t) :: oq_layer_extrapolate
    end function oq_layer_extrapolate
  end interface

  ! Sets errors[j], for j < n, to Richardson's estimate of the error in the potential of
  ! `fine` at z[j]: its distance from that of oq_layer_extrapolate, with `coarse` and `order`
  ! as there. It holds once both meshes are fine enough for the error to fall as h^order.
  public :: oq_layer_estimate
  interface
    function oq_layer_estimate(coarse, fine, order, n, z, errors) bind(C, name='oq_layer_estimate')
      import
      type(c_ptr), value :: coarse
      type(c_ptr), value :: fine
      real(c_double), value :: order
      integer(c_size_t), value :: n
      complex(c_double_complex), intent(in), optional :: z(*)
      real(c_double), intent(inout), optional :: errors(*)
      integer(c_int32_t) :: oq_layer_estimate
    end function oq_layer_estimate
  end interface

  ! Frees `layer`, which may be NULL.
  public :: oq_layer_free
  interface
    subroutine oq_layer_free(layer) bind(C, name='oq_layer_free')
      import
      type(c_ptr), value :: layer
    end subroutine oq_layer_free
  end interface

  ! Sloan and Burn's quadrature method on the closed `curve`, with n steps (2 to 8192):
  !     -2 integral_0^1 log|v(x) - v(y)| u(y) dy = f(x),    v(x) = z(2 pi x),
  ! where f is `data`. A `smooth_kernel` m, which may be NULL, adds on the left
  ! 2 pi integral_0^1 m(2 pi x, 2 pi y) u(y) dy. `ctx` goes to both callbacks.
  !
  ! The test splines have an even `order` from 2 to 32; 0 stands for 2. The outer rule
  ! has n_points (up to 64) increasing `points` in (0, 1), and as many positive `weights`
  ! that sum to 1. With n_points = 0 both may be NULL, and the rule is the paper's, of
  ! order 3: the points 1/6 and 5/6. A single point, not 1/2, gives plain collocation.
  !
  ! The new `layer` has the density u(x), with nodes k/n, and the potential
  ! -(2/n) sum log|z - v(k/n)| u(k/n).
  public :: oq_sloan_burn_solve
  interface
    function oq_sloan_burn_solve(curve, data, smooth_kernel, ctx, n, order, n_points, points, weights, layer) &
        bind(C, name='oq_sloan_burn_solve')
      import
      type(oq_curve), intent(in), optional :: curve
      type(c_funptr), value :: data
      type(c_funptr), value :: smooth_kernel
      type(c_ptr), value :: ctx
      integer(c_size_t), value :: n
      integer(c_int32_t), value :: order
      integer(c_size_t), value :: n_points
      real(c_double), intent(in), optional :: points(*)
      real(c_double), intent(in), optional :: weights(*)
      type(c_ptr), intent(inout), optional :: layer
      integer(c_int32_t) :: oq_sloan_burn_solve
    end function oq_sloan_burn_solve
  end interface

  ! Bialecki and Yan's rectangular rule on the closed `curve`, with n steps (2 to 8192):
  !     -integral_0^2pi log|z(t) - z(s)| w(s) ds = g(t),
  ! where g is `data`, called with `ctx`.
  !
  ! The new `layer` has the density w(t), with nodes kh and h = 2 pi / n, and the
  ! potential -h sum log|z - z(kh)| w(kh). Both are of order 3, and of order 5 after
  ! oq_layer_extrapolate with order 3.
  public :: oq_bialecki_yan_solve
  interface
    function oq_bialecki_yan_solve(curve, data, ctx, n, layer) bind(C, name='oq_bialecki_yan_solve')
      import
      type(oq_curve), intent(in), optional :: curve
      type(c_funptr), value :: data
      type(c_ptr), value :: ctx
      integer(c_size_t), value :: n
      type(c_ptr), intent(inout), optional :: layer
      integer(c_int32_t) :: oq_bialecki_yan_solve
    end function oq_bialecki_yan_solve
  end interface

  ! McLean's spline collocation on the closed `curve`, with n steps (2 to 8192):
  !     integral_0^1 log(omega / |v(x) - v(y)|) u(y) dy = f(x),    v(x) = z(2 pi x),
  ! where f is `data`, called with `ctx`. `omega` is positive, and not the curve's
  ! capacity. `method`, from 1 to 6, numbers the rows of the paper's Table 1: constant,
  ! linear, quadratic (3 and 4) and cubic (5 and 6) splines.
  !
  ! The new `layer` has the spline u(x) as its density. Its potential is the same
  ! integral by the method's own rule, of order 3 for methods 1 and 2, and else 5.
  public :: oq_mclean_solve
  interface
    function oq_mclean_solve(curve, data, ctx, omega, n, method, layer) bind(C, name='oq_mclean_solve')
      import
      type(oq_curve), intent(in), optional :: curve
      type(c_funptr), value :: data
      type(c_ptr), value :: ctx
      real(c_double), value :: omega
      integer(c_size_t), value :: n
      integer(c_int32_t), value :: method
      type(c_ptr), intent(inout), optional :: layer
      integer(c_int32_t) :: oq_mclean_solve
    end function oq_mclean_solve
  end interface

  ! McLean's modified method: `curve`, `data`, `ctx`, `omega`, n, `method` and `layer` are
  ! as in oq_mclean_solve, but no correction term is added. Instead the cells that
  ! touch a collocation point, and `reach` more on either side, are integrated exactly.
  ! Any `reach` from n/2 on gives collocation with exact integration. The potential
  ! takes six Gauss points a cell.
  public :: oq_mclean_solve_modified
  interface
    function oq_mclean_solve_modified(curve, data, ctx, omega, n, method, reach, layer) bind(C, &
        name='oq_mclean_solve_modified')
      import
      type(oq_curve), intent(in), optional :: curve
      type(c_funptr), value :: data
      type(c_ptr), value :: ctx
      real(c_double), value :: omega
      integer(c_size_t), value :: n
      integer(c_int32_t), value :: method
      integer(c_size_t), value :: reach
      type(c_ptr), intent(inout), optional :: layer
      integer(c_int32_t) :: oq_mclean_solve_modified
    end function oq_mclean_solve_modified
  end interface

  ! Reichel and Yan's method for a periodic pseudodifferential equation, in O(n^2) time:
  !     (A w)(s) + integral_0^2pi b(s, t) w(t) dt = f(s),
  ! where b is `smooth_kernel`, called with `ctx`; NULL stands for 0. A multiplies exp(imt) by
  ! a_plus m^beta if m > 0, by a_minus |m|^beta if m < 0, and by a_zero if m = 0.
  ! Each of the three points to one number; only `a_zero` may point to 0.
  !
  ! Sets w[k] to the solution at 2 pi k / n, for k < n, with n from 2 to 8192. The
  ! iteration is preconditioned on the 2d lowest frequencies: `d` is at most n/2, and 0
  ! stands for n^(2/3) / 2. Where it stalls or diverges, d is doubled. It ends when the
  ! residual's root mean square meets the tolerances of `options` (which may be NULL),
  ! relative to that of `f`; they say nothing of the error that n leaves. `iterations`
  ! and `last_d`, which may be NULL, get the number of corrections and the last d.
  public :: oq_reichel_yan_solve
  interface
    function oq_reichel_yan_solve(f, smooth_kernel, ctx, beta, a_plus, a_minus, a_zero, n, d, options, &
        iterations, last_d, w) bind(C, name='oq_reichel_yan_solve')
      import
      type(oq_function), intent(in), optional :: f
      type(c_funptr), value :: smooth_kernel
      type(c_ptr), value :: ctx
      real(c_double), value :: beta
      complex(c_double_complex), intent(in), optional :: a_plus
      complex(c_double_complex), intent(in), optional :: a_minus
      complex(c_double_complex), intent(in), optional :: a_zero
      integer(c_size_t), value :: n
      integer(c_size_t), value :: d
      type(oq_options), intent(in), optional :: options
      integer(c_size_t), intent(inout), optional :: iterations
      integer(c_size_t), intent(inout), optional :: last_d
      complex(c_double_complex), intent(inout), optional :: w(*)
      integer(c_int32_t) :: oq_reichel_yan_solve
    end function oq_reichel_yan_solve
  end interface

  ! Reichel and Yan's method on the closed `curve`:
  !     -(1/pi) integral_0^2pi log|z(s) - z(t)| w(t) dt = f(s),
  ! where f is `data`, called with `ctx`. n, `d`, `options`, `iterations` and `last_d`
  ! are as in oq_reichel_yan_solve, and the last three of these may be NULL.
  !
  ! The new `layer` has the density w(t), with nodes kh and h = 2 pi / n, and the
  ! potential -(2/n) sum log|z - z(kh)| w(kh). Free it after OQ_NOT_CONVERGED too.
  public :: oq_reichel_yan_solve_laplace
  interface
    function oq_reichel_yan_solve_laplace(curve, data, ctx, n, d, options, iterations, last_d, layer) bind(C, &
        name='oq_reichel_yan_solve_laplace')
      import
      type(oq_curve), intent(in), optional :: curve
      type(c_funptr), value :: data
      type(c_ptr), value :: ctx
      integer(c_size_t), value :: n
      integer(c_size_t), value :: d
      type(oq_options), intent(in), optional :: options
      integer(c_size_t), intent(inout), optional :: iterations
      integer(c_size_t), intent(inout), optional :: last_d
      type(c_ptr), intent(inout), optional :: layer
      integer(c_int32_t) :: oq_reichel_yan_solve_laplace
    end function oq_reichel_yan_solve_laplace
  end interface

  ! Atkinson and Sloan's discrete Galerkin method on the open arc `curve`, with cosine
  ! polynomials of degree n (1 to 8192):
  !     integral_0^pi rho(y) log|a(x) - a(y)| dy = h(x),    a(x) = z(cos x),
  ! where h is `data`, called with `ctx`. If `bounded` is non-zero, the density has zero
  ! total and a constant is added on the left, so the potential is bounded at infinity.
  !
  ! The new `layer` has the density rho(x). Its potential is the left side by the
  ! trapezoidal rule with the q + 1 nodes 2 pi j / (2q + 1). q is at most 1048576, and
  ! 0 stands for n; points near the arc need more.
  public :: oq_atkinson_sloan_solve
  interface
    function oq_atkinson_sloan_solve(curve, data, ctx, n, q, bounded, layer) bind(C, &
        name='oq_atkinson_sloan_solve')
      import
      type(oq_curve), intent(in), optional :: curve
      type(c_funptr), value :: data
      type(c_ptr), value :: ctx
      integer(c_size_t), value :: n
      integer(c_size_t), value :: q
      integer(c_int32_t), value :: bounded
      type(c_ptr), intent(inout), optional :: layer
      integer(c_int32_t) :: oq_atkinson_sloan_solve
    end function oq_atkinson_sloan_solve
  end interface

  ! Sets `capacity` to the logarithmic capacity of the open arc `curve`, by Atkinson and
  ! Sloan's method of degree n (1 to 8192). The capacity may be 1.
  public :: oq_atkinson_sloan_capacity
  interface
    function oq_atkinson_sloan_capacity(curve, n, capacity) bind(C, name='oq_atkinson_sloan_capacity')
      import
      type(oq_curve), intent(in), optional :: curve
      integer(c_size_t), value :: n
      real(c_double), intent(inout), optional :: capacity
      integer(c_int32_t) :: oq_atkinson_sloan_capacity
    end function oq_atkinson_sloan_capacity
  end interface

  ! Dominguez's methods on the open arc `curve`, with n steps (2 to 8192):
  !     integral_0^1 G(|a(x) - a(y)|) psi(y) dy = f(x),    a(x) = z(cos 2 pi x),
  ! where f is `data`, called with `ctx`. G(r) is (i/4) H0(kr), with k = k_re + i k_im
  ! and k_im >= 0, or -log(r) / (2 pi) if k is zero.
  !
  ! `degree` -1 is the quadrature method, and 0 to 7 are collocation with splines of that
  ! degree. The equation is met at x = (j + epsilon) / n, with `epsilon` in (-1/2, 1/2].
  ! Unstable values are refused: 0 for an even degree, 1/2 for an odd one, both for -1.
  !
  ! The new `layer` has the density psi(x), and the integral above as its potential.
  ! That is of order 3 for quadrature with epsilon = 1/6, and of orders 4 and 5 for
  ! degrees 0 and 1 with epsilon = 0.230829650252138.
  public :: oq_dominguez_solve
  interface
    function oq_dominguez_solve(curve, data, ctx, k_re, k_im, n, degree, epsilon, layer) bind(C, &
        name='oq_dominguez_solve')
      import
      type(oq_curve), intent(in), optional :: curve
      type(c_funptr), value :: data
      type(c_ptr), value :: ctx
      real(c_double), value :: k_re
      real(c_double), value :: k_im
      integer(c_size_t), value :: n
      integer(c_int32_t), value :: degree
      real(c_double), value :: epsilon
      type(c_ptr), intent(inout), optional :: layer
      integer(c_int32_t) :: oq_dominguez_solve
    end function oq_dominguez_solve
  end interface

  ! ---- The native layer's types and generic names ----

  public :: oq_string, oq_infinity
  public :: oq_function_of, oq_complex_function_of, oq_data_of, oq_smooth_kernel_of, oq_curve_of

  ! A function that carries its own parameters extends one of these three, and provides `at`.
  type, abstract, public :: oq_integrand
  contains
    procedure(integrand_at), deferred :: at
  end type oq_integrand

  type, abstract, public :: oq_analytic
  contains
    procedure(analytic_at), deferred :: at
  end type oq_analytic

  type, abstract, public :: oq_boundary_data
  contains
    procedure(boundary_data_at), deferred :: at
  end type oq_boundary_data

  ! Gives an object, or a pair of functions, an address that C can hold. Declare it with TARGET.
  type, public :: oq_link
    private
    class(oq_integrand), pointer :: integrand => null()
    class(oq_analytic), pointer :: analytic => null()
    class(oq_boundary_data), pointer :: data => null()
    type(c_ptr) :: data_context = c_null_ptr, kernel_context = c_null_ptr
  end type oq_link

  ! The arguments `data`, `smooth_kernel` and `ctx` of a C function.
  type, public :: oq_callback
    type(c_funptr) :: data = c_null_funptr, smooth_kernel = c_null_funptr
    type(c_ptr) :: ctx = c_null_ptr
  end type oq_callback

  ! Assignment copies the handle and not what it stands for: free only one of the copies.
  type, public :: oq_spectrum
    type(c_ptr) :: handle = c_null_ptr
  end type oq_spectrum

  type, public :: oq_boundary
    type(c_ptr) :: handle = c_null_ptr
    ! The number of its curves or edges, if this module made it.
    integer, private :: n_edges = 0
  end type oq_boundary

  type, public :: oq_solution
    type(c_ptr) :: handle = c_null_ptr
  end type oq_solution

  ! Options, with the array that they point to.
  type :: settings
    type(oq_options) :: options
    real(c_double), allocatable :: breaks(:)
  end type settings

  abstract interface
    real(c_double) function real_function(x)
      import
      real(c_double), intent(in) :: x
    end function real_function

    complex(c_double_complex) function complex_function(x)
      import
      real(c_double), intent(in) :: x
    end function complex_function

    complex(c_double_complex) function analytic_function(z)
      import
      complex(c_double_complex), intent(in) :: z
    end function analytic_function

    ! The value at the point z = z(t) of a curve. Curves count from 1.
    complex(c_double_complex) function data_function(curve, t, z)
      import
      integer, intent(in) :: curve
      real(c_double), intent(in) :: t
      complex(c_double_complex), intent(in) :: z
    end function data_function

    complex(c_double_complex) function kernel_function(s, t)
      import
      real(c_double), intent(in) :: s, t
    end function kernel_function

    ! Returns .false. to cancel the call.
    logical function progress_function(stage, fraction)
      import
      character(*), intent(in) :: stage
      real(c_double), intent(in) :: fraction
    end function progress_function

    complex(c_double_complex) function integrand_at(self, x)
      import
      class(oq_integrand), intent(in) :: self
      real(c_double), intent(in) :: x
    end function integrand_at

    complex(c_double_complex) function analytic_at(self, z)
      import
      class(oq_analytic), intent(in) :: self
      complex(c_double_complex), intent(in) :: z
    end function analytic_at

    complex(c_double_complex) function boundary_data_at(self, curve, t, z)
      import
      class(oq_boundary_data), intent(in) :: self
      integer, intent(in) :: curve
      real(c_double), intent(in) :: t
      complex(c_double_complex), intent(in) :: z
    end function boundary_data_at
  end interface

  interface
    pure integer(c_size_t) function strlen(string) bind(C, name='strlen')
      import
      type(c_ptr), value :: string
    end function strlen
  end interface

  ! The classic pair in single precision. The kind is fixed, so that a program whose default REAL is
  ! promoted to double fails to compile, where it would link and get nonsense.
  public :: dftcor, dftint
  interface
    subroutine dftcor(w, delta, a, b, endpts, corre, corim, corfac)
      import
      real(c_float), intent(in) :: w, delta, a, b, endpts(8)
      real(c_float), intent(out) :: corre, corim, corfac
    end subroutine dftcor

    subroutine dftint(func, a, b, w, cosint, sinint)
      import
      real(c_float), external :: func
      real(c_float), intent(in) :: a, b, w
      real(c_float), intent(out) :: cosint, sinint
    end subroutine dftint
  end interface

  interface oq_function_of
    procedure :: function_of_real, function_of_complex, function_of_object
  end interface

  interface oq_complex_function_of
    procedure :: analytic_of_function, analytic_of_object
  end interface

  interface oq_data_of
    procedure :: data_of_function, data_of_object, data_with_kernel
  end interface

  interface oq_curve_of
    procedure :: curve_of_function, curve_of_adapted
  end interface

  interface oq_fourier
    procedure :: oq_fourier, fourier_real, fourier_complex, fourier_object
  end interface

  interface oq_oscillatory
    procedure :: oq_oscillatory, oscillatory_real, oscillatory_complex, oscillatory_object
  end interface

  interface oq_ode_solve
    procedure :: oq_ode_solve, ode_real, ode_object
  end interface

  interface oq_spectrum_from_function
    procedure :: oq_spectrum_from_function, spectrum_real, spectrum_complex, spectrum_object
  end interface

  interface oq_spectrum_from_samples
    procedure :: oq_spectrum_from_samples, even_real, even_complex, uneven_real, uneven_complex
  end interface

  interface oq_spectrum_at
    procedure :: oq_spectrum_at, spectrum_at
  end interface

  interface oq_spectrum_grid
    procedure :: oq_spectrum_grid, spectrum_grid
  end interface

  interface oq_spectrum_free
    procedure :: oq_spectrum_free, spectrum_free
  end interface

  interface oq_boundary_new
    procedure :: oq_boundary_new, boundary_new
  end interface

  interface oq_boundary_solve
    procedure :: oq_boundary_solve, solve_function, solve_object
  end interface

  interface oq_boundary_capacity
    procedure :: oq_boundary_capacity, boundary_capacity
  end interface

  interface oq_boundary_free
    procedure :: oq_boundary_free, boundary_free
  end interface

  interface oq_solution_at
    procedure :: oq_solution_at, solution_at
  end interface

  interface oq_solution_at_infinity
    procedure :: oq_solution_at_infinity, solution_at_infinity
  end interface

  interface oq_solution_density
    procedure :: oq_solution_density, solution_density
  end interface

  interface oq_solution_charge
    procedure :: oq_solution_charge, solution_charge
  end interface

  interface oq_solution_end_coefficients
    procedure :: oq_solution_end_coefficients, solution_end_coefficients
  end interface

  interface oq_solution_far_field
    procedure :: oq_solution_far_field, solution_far_field
  end interface

  interface oq_solution_error
    procedure :: oq_solution_error, solution_error
  end interface

  interface oq_solution_unknowns
    procedure :: oq_solution_unknowns, solution_unknowns
  end interface

  interface oq_solution_iterations
    procedure :: oq_solution_iterations, solution_iterations
  end interface

  interface oq_solution_free
    procedure :: oq_solution_free, solution_free
  end interface

  ! ---- Bessel kernels ----

  interface oq_hankel
    procedure :: oq_hankel, hankel_real, hankel_complex, hankel_object
  end interface

  interface oq_spectrum_hankel
    procedure :: oq_spectrum_hankel, spectrum_hankel
  end interface

  ! ---- Measured tables ----

  interface oq_spectrum_from_table
    procedure :: oq_spectrum_from_table, table_real, table_complex
  end interface

  ! ---- Fields among walls and materials ----

  public :: oq_edge_of

  ! Data that carry their own parameters extend this, and provide `at`.
  type, abstract, public :: oq_edge_data
  contains
    procedure(edge_data_at), deferred :: at
  end type oq_edge_data

  ! Gives such an object an address that C can hold.
  type :: edge_data_link
    class(oq_edge_data), pointer :: data => null()
  end type edge_data_link

  abstract interface
    ! The value at the point z = z(t) of an edge, on the face with this normal. Edges count from 1.
    complex(c_double_complex) function edge_data_function(edge, t, z, normal)
      import
      integer, intent(in) :: edge
      real(c_double), intent(in) :: t
      complex(c_double_complex), intent(in) :: z, normal
    end function edge_data_function

    complex(c_double_complex) function edge_data_at(self, edge, t, z, normal)
      import
      class(oq_edge_data), intent(in) :: self
      integer, intent(in) :: edge
      real(c_double), intent(in) :: t
      complex(c_double_complex), intent(in) :: z, normal
    end function edge_data_at
  end interface

  interface oq_edge_of
    procedure :: edge_of_points, edge_of_curve
  end interface

  interface oq_boundary_from_edges
    procedure :: oq_boundary_from_edges, boundary_from_edges
  end interface

  interface oq_boundary_solve_load
    procedure :: oq_boundary_solve_load, solve_load
  end interface

  interface oq_boundary_capacitance
    procedure :: oq_boundary_capacitance, boundary_capacitance
  end interface

  interface oq_solution_trace
    procedure :: oq_solution_trace, solution_trace
  end interface

  ! ---- Damped and complex differential equations ----

  interface oq_ode_solve_complex
    procedure :: oq_ode_solve_complex, damped_real, damped_complex, damped_real_p, damped_real_q, damped_object
  end interface

  ! ---- Principal values ----

  interface oq_principal_value
    procedure :: oq_principal_value, principal_real, principal_complex, principal_object
  end interface

  interface oq_spectrum_principal_value
    procedure :: oq_spectrum_principal_value, spectrum_principal_value
  end interface

  ! ---- Many amplitudes from one computation ----

  ! Components that carry their own parameters extend this, and provide `at`.
  type, abstract, public :: oq_vector_integrand
  contains
    procedure(vector_integrand_at), deferred :: at
  end type oq_vector_integrand

  abstract interface
    function real_vector_function(x) result(y)
      import
      real(c_double), intent(in) :: x
      real(c_double), allocatable :: y(:)
    end function real_vector_function

    function complex_vector_function(x) result(y)
      import
      real(c_double), intent(in) :: x
      complex(c_double_complex), allocatable :: y(:)
    end function complex_vector_function

    subroutine vector_subroutine(x, y)
      import
      real(c_double), intent(in) :: x
      complex(c_double_complex), intent(out) :: y(:)
    end subroutine vector_subroutine

    subroutine vector_integrand_at(self, x, y)
      import
      class(oq_vector_integrand), intent(in) :: self
      real(c_double), intent(in) :: x
      complex(c_double_complex), intent(out) :: y(:)
    end subroutine vector_integrand_at
  end interface

  ! The context of a call. One of the four forms is set.
  type :: vector_link
    procedure(real_vector_function), pointer, nopass :: real_form => null()
    procedure(complex_vector_function), pointer, nopass :: complex_form => null()
    procedure(vector_subroutine), pointer, nopass :: subroutine_form => null()
    class(oq_vector_integrand), pointer :: object => null()
    integer(c_size_t) :: m = 0
    ! The size of a function's latest value. The call stops if that is not m.
    integer(c_size_t) :: returned = 0
  end type vector_link

  interface oq_fourier_vector
    procedure :: oq_fourier_vector, fourier_real_vector, fourier_complex_vector, fourier_vector_subroutine, &
        fourier_vector_object
  end interface

  interface oq_spectrum_from_vector
    procedure :: oq_spectrum_from_vector, spectra_real_vector, spectra_complex_vector, spectra_vector_subroutine, &
        spectra_vector_object
  end interface

contains

  ! ---- Strings, options and array lengths ----

  ! A string that the library returned, such as oq_string(oq_last_error()). Its length is not
  ! deferred, because gfortran keeps a deferred length in a variable that all threads share.
  recursive function oq_string(pointer) result(string)
    type(c_ptr), intent(in) :: pointer
    character(strlen(pointer)) :: string
    character(kind=c_char), pointer :: characters(:)
    call c_f_pointer(pointer, characters, [len(string)])
    string = transfer(characters, string)
  end function oq_string

  ! For an infinite limit of integration. It is made from its bits, since ieee_value may raise a flag.
  pure recursive real(c_double) function oq_infinity()
    oq_infinity = transfer(int(z'7FF0000000000000', c_int64_t), 1.0_c_double)
  end function oq_infinity

  ! Passes on the status of the call just made, and stores its message.
  recursive integer(c_int32_t) function reported(status, message)
    integer(c_int32_t), intent(in) :: status
    character(*), intent(out), optional :: message
    if (present(message)) message = oq_string(oq_last_error())
    reported = status
  end function reported

  recursive subroutine configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    type(settings), intent(out), target :: given
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    ! Should this fail, the call that takes the options will say so.
    if (oq_options_init(given%options, c_sizeof(given%options)) /= OQ_OK) return
    if (present(abs_tol)) given%options%abs_tol = abs_tol
    if (present(rel_tol)) given%options%rel_tol = rel_tol
    if (present(noise)) given%options%noise = noise
    if (present(strict)) given%options%strict = merge(1, 0, strict)
    ! C would read a negative count as a huge one.
    if (present(max_evals)) given%options%max_evals = max(max_evals, 0)
    if (present(min_evals)) given%options%min_evals = max(min_evals, 0)
    if (present(threads)) given%options%threads = max(threads, 0)
    if (present(breaks)) then
      allocate (given%breaks, source=breaks)
      given%options%n_breaks = size(breaks, kind=c_size_t)
      if (size(breaks) > 0) given%options%breaks = c_loc(given%breaks)
    end if
  end subroutine configure

  ! C cannot see an array's length. This sets `status` and `message` if `array` has the wrong one.
  recursive subroutine check_size(name, array, n, status, message)
    character(*), intent(in) :: name
    type(*), intent(in), optional :: array(:)
    integer(c_size_t), intent(in) :: n
    integer(c_int32_t), intent(inout) :: status
    character(*), intent(inout), optional :: message
    character(100) :: text
    if (.not. present(array)) return
    if (size(array, kind=c_size_t) == n) return
    status = OQ_INVALID_ARGUMENT
    write (text, '(2a, i0, a, i0)') name, ' has size ', size(array, kind=c_size_t), ', not ', n
    if (present(message)) message = text
  end subroutine check_size

  ! What outputs hold when there is no answer.
  pure recursive real(c_double) function nan()
    nan = transfer(int(z'7FF8000000000000', c_int64_t), 1.0_c_double)
  end function nan

  pure recursive complex(c_double_complex) function complex_nan()
    complex_nan = cmplx(nan(), nan(), c_double_complex)
  end function complex_nan

  ! ---- Fortran functions as C callbacks ----
  ! The context pointer carries the function's address, or that of a link to the object.
  ! So nothing is stored anywhere, and no code is made on the stack.

  recursive type(c_ptr) function context_of(address)
    type(c_funptr), intent(in) :: address
    context_of = transfer(address, c_null_ptr)
  end function context_of

  recursive type(oq_function) function function_of_real(f) result(adapted)
    procedure(real_function) :: f
    adapted%real = c_funloc(call_real)
    adapted%ctx = context_of(c_funloc(f))
  end function function_of_real

  recursive type(oq_function) function function_of_complex(f) result(adapted)
    procedure(complex_function) :: f
    adapted%batch = c_funloc(call_complex)
    adapted%ctx = context_of(c_funloc(f))
  end function function_of_complex

  recursive type(oq_function) function function_of_object(f, link) result(adapted)
    class(oq_integrand), intent(in), target :: f
    type(oq_link), intent(out), target :: link
    link%integrand => f
    adapted%batch = c_funloc(call_integrand)
    adapted%ctx = c_loc(link)
  end function function_of_object

  recursive type(oq_complex_function) function analytic_of_function(f) result(adapted)
    procedure(analytic_function) :: f
    adapted%batch = c_funloc(call_analytic)
    adapted%ctx = context_of(c_funloc(f))
  end function analytic_of_function

  recursive type(oq_complex_function) function analytic_of_object(f, link) result(adapted)
    class(oq_analytic), intent(in), target :: f
    type(oq_link), intent(out), target :: link
    link%analytic => f
    adapted%batch = c_funloc(call_analytic_object)
    adapted%ctx = c_loc(link)
  end function analytic_of_object

  recursive type(oq_callback) function data_of_function(f) result(adapted)
    procedure(data_function) :: f
    adapted%data = c_funloc(call_data)
    adapted%ctx = context_of(c_funloc(f))
  end function data_of_function

  recursive type(oq_callback) function data_of_object(f, link) result(adapted)
    class(oq_boundary_data), intent(in), target :: f
    type(oq_link), intent(out), target :: link
    link%data => f
    adapted%data = c_funloc(call_data_object)
    adapted%ctx = c_loc(link)
  end function data_of_object

  recursive type(oq_callback) function oq_smooth_kernel_of(smooth_kernel) result(adapted)
    procedure(kernel_function) :: smooth_kernel
    adapted%smooth_kernel = c_funloc(call_kernel)
    adapted%ctx = context_of(c_funloc(smooth_kernel))
  end function oq_smooth_kernel_of

  ! For a method that gives one context to both.
  recursive type(oq_callback) function data_with_kernel(f, smooth_kernel, link) result(adapted)
    procedure(data_function) :: f
    procedure(kernel_function) :: smooth_kernel
    type(oq_link), intent(out), target :: link
    link%data_context = context_of(c_funloc(f))
    link%kernel_context = context_of(c_funloc(smooth_kernel))
    adapted = oq_callback(c_funloc(call_paired_data), c_funloc(call_paired_kernel), c_loc(link))
  end function data_with_kernel

  recursive real(c_double) function call_real(x, ctx) bind(C, name='')
    real(c_double), value :: x
    type(c_ptr), value :: ctx
    procedure(real_function), pointer :: f
    call c_f_procpointer(transfer(ctx, c_null_funptr), f)
    call_real = f(x)
  end function call_real

  recursive integer(c_int32_t) function call_complex(n, x, y, ctx) bind(C, name='')
    integer(c_size_t), value :: n
    real(c_double), intent(in) :: x(n)
    complex(c_double_complex), intent(out) :: y(n)
    type(c_ptr), value :: ctx
    procedure(complex_function), pointer :: f
    integer(c_size_t) :: j
    call c_f_procpointer(transfer(ctx, c_null_funptr), f)
    do j = 1, n
      y(j) = f(x(j))
    end do
    call_complex = 0
  end function call_complex

  recursive integer(c_int32_t) function call_integrand(n, x, y, ctx) bind(C, name='')
    integer(c_size_t), value :: n
    real(c_double), intent(in) :: x(n)
    complex(c_double_complex), intent(out) :: y(n)
    type(c_ptr), value :: ctx
    type(oq_link), pointer :: link
    integer(c_size_t) :: j
    call c_f_pointer(ctx, link)
    do j = 1, n
      y(j) = link%integrand%at(x(j))
    end do
    call_integrand = 0
  end function call_integrand

  recursive integer(c_int32_t) function call_analytic(n, z, y, ctx) bind(C, name='')
    integer(c_size_t), value :: n
    complex(c_double_complex), intent(in) :: z(n)
    complex(c_double_complex), intent(out) :: y(n)
    type(c_ptr), value :: ctx
    procedure(analytic_function), pointer :: f
    integer(c_size_t) :: j
    call c_f_procpointer(transfer(ctx, c_null_funptr), f)
    do j = 1, n
      y(j) = f(z(j))
    end do
    call_analytic = 0
  end function call_analytic

  recursive integer(c_int32_t) function call_analytic_object(n, z, y, ctx) bind(C, name='')
    integer(c_size_t), value :: n
    complex(c_double_complex), intent(in) :: z(n)
    complex(c_double_complex), intent(out) :: y(n)
    type(c_ptr), value :: ctx
    type(oq_link), pointer :: link
    integer(c_size_t) :: j
    call c_f_pointer(ctx, link)
    do j = 1, n
      y(j) = link%analytic%at(z(j))
    end do
    call_analytic_object = 0
  end function call_analytic_object

  recursive integer(c_int32_t) function call_data(curve, n, t, z, u, ctx) bind(C, name='')
    integer(c_size_t), value :: curve, n
    real(c_double), intent(in) :: t(n)
    complex(c_double_complex), intent(in) :: z(n)
    complex(c_double_complex), intent(out) :: u(n)
    type(c_ptr), value :: ctx
    procedure(data_function), pointer :: f
    integer(c_size_t) :: j
    call c_f_procpointer(transfer(ctx, c_null_funptr), f)
    do j = 1, n
      u(j) = f(int(curve) + 1, t(j), z(j))
    end do
    call_data = 0
  end function call_data

  recursive integer(c_int32_t) function call_data_object(curve, n, t, z, u, ctx) bind(C, name='')
    integer(c_size_t), value :: curve, n
    real(c_double), intent(in) :: t(n)
    complex(c_double_complex), intent(in) :: z(n)
    complex(c_double_complex), intent(out) :: u(n)
    type(c_ptr), value :: ctx
    type(oq_link), pointer :: link
    integer(c_size_t) :: j
    call c_f_pointer(ctx, link)
    do j = 1, n
      u(j) = link%data%at(int(curve) + 1, t(j), z(j))
    end do
    call_data_object = 0
  end function call_data_object

  recursive integer(c_int32_t) function call_kernel(n, s, t, b, ctx) bind(C, name='')
    integer(c_size_t), value :: n
    real(c_double), intent(in) :: s(n)
    real(c_double), value :: t
    complex(c_double_complex), intent(out) :: b(n)
    type(c_ptr), value :: ctx
    procedure(kernel_function), pointer :: f
    integer(c_size_t) :: j
    call c_f_procpointer(transfer(ctx, c_null_funptr), f)
    do j = 1, n
      b(j) = f(s(j), t)
    end do
    call_kernel = 0
  end function call_kernel

  recursive integer(c_int32_t) function call_paired_data(curve, n, t, z, u, ctx) bind(C, name='')
    integer(c_size_t), value :: curve, n
    real(c_double), intent(in) :: t(n)
    complex(c_double_complex), intent(in) :: z(n)
    complex(c_double_complex), intent(out) :: u(n)
    type(c_ptr), value :: ctx
    type(oq_link), pointer :: link
    call c_f_pointer(ctx, link)
    call_paired_data = call_data(curve, n, t, z, u, link%data_context)
  end function call_paired_data

  recursive integer(c_int32_t) function call_paired_kernel(n, s, t, b, ctx) bind(C, name='')
    integer(c_size_t), value :: n
    real(c_double), intent(in) :: s(n)
    real(c_double), value :: t
    complex(c_double_complex), intent(out) :: b(n)
    type(c_ptr), value :: ctx
    type(oq_link), pointer :: link
    call c_f_pointer(ctx, link)
    call_paired_kernel = call_kernel(n, s, t, b, link%kernel_context)
  end function call_paired_kernel

  recursive integer(c_int32_t) function call_progress(stage, fraction, ctx) bind(C, name='')
    type(c_ptr), value :: stage, ctx
    real(c_double), value :: fraction
    procedure(progress_function), pointer :: f
    call c_f_procpointer(transfer(ctx, c_null_funptr), f)
    call_progress = merge(0, 1, f(oq_string(stage), fraction))
  end function call_progress

  ! ---- One integral, and y'' + g(t) y = 0 ----

  recursive integer(c_int32_t) function kernel_or_exp(kernel)
    integer(c_int32_t), intent(in), optional :: kernel
    kernel_or_exp = OQ_EXP
    if (present(kernel)) kernel_or_exp = kernel
  end function kernel_or_exp

  recursive function fourier_real(f, a, b, omega, result, kernel, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    procedure(real_function) :: f
    real(c_double), intent(in) :: a, b, omega
    type(oq_result), intent(out) :: result
    integer(c_int32_t), intent(in), optional :: kernel
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    status = reported(oq_fourier(oq_function_of(f), a, b, omega, &
        kernel_or_exp(kernel), given%options, result), message)
  end function fourier_real

  recursive function fourier_complex(f, a, b, omega, result, kernel, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    procedure(complex_function) :: f
    real(c_double), intent(in) :: a, b, omega
    type(oq_result), intent(out) :: result
    integer(c_int32_t), intent(in), optional :: kernel
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    status = reported(oq_fourier(oq_function_of(f), a, b, omega, &
        kernel_or_exp(kernel), given%options, result), message)
  end function fourier_complex

  recursive function fourier_object(f, a, b, omega, result, kernel, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    class(oq_integrand), intent(in), target :: f
    type(oq_link), target :: link
    real(c_double), intent(in) :: a, b, omega
    type(oq_result), intent(out) :: result
    integer(c_int32_t), intent(in), optional :: kernel
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    status = reported(oq_fourier(oq_function_of(f, link), a, b, omega, &
        kernel_or_exp(kernel), given%options, result), message)
  end function fourier_object

  recursive function oscillatory_real(f, g, a, b, omega, result, kernel, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    procedure(real_function) :: f, g
    real(c_double), intent(in) :: a, b, omega
    type(oq_result), intent(out) :: result
    integer(c_int32_t), intent(in), optional :: kernel
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    status = reported(oq_oscillatory(oq_function_of(f), oq_function_of(g), a, b, omega, &
        kernel_or_exp(kernel), given%options, result), message)
  end function oscillatory_real

  recursive function oscillatory_complex(f, g, a, b, omega, result, kernel, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    procedure(complex_function) :: f
    procedure(real_function) :: g
    real(c_double), intent(in) :: a, b, omega
    type(oq_result), intent(out) :: result
    integer(c_int32_t), intent(in), optional :: kernel
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    status = reported(oq_oscillatory(oq_function_of(f), oq_function_of(g), a, b, omega, &
        kernel_or_exp(kernel), given%options, result), message)
  end function oscillatory_complex

  recursive function oscillatory_object(f, g, a, b, omega, result, kernel, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    class(oq_integrand), intent(in), target :: f, g
    type(oq_link), target :: f_link, g_link
    real(c_double), intent(in) :: a, b, omega
    type(oq_result), intent(out) :: result
    integer(c_int32_t), intent(in), optional :: kernel
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    status = reported(oq_oscillatory(oq_function_of(f, f_link), oq_function_of(g, g_link), a, b, omega, &
        kernel_or_exp(kernel), given%options, result), message)
  end function oscillatory_object

  recursive function ode_real(g, t0, y0, dy0, t, y, dy, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    procedure(real_function) :: g
    real(c_double), intent(in) :: t0, y0, dy0, t(:)
    real(c_double), intent(out) :: y(:)
    real(c_double), intent(out), optional :: dy(:)
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    status = ode_adapted(oq_function_of(g), t0, y0, dy0, t, given%options, y, dy, message)
  end function ode_real

  recursive function ode_object(g, t0, y0, dy0, t, y, dy, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    class(oq_integrand), intent(in), target :: g
    type(oq_link), target :: link
    real(c_double), intent(in) :: t0, y0, dy0, t(:)
    real(c_double), intent(out) :: y(:)
    real(c_double), intent(out), optional :: dy(:)
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    status = ode_adapted(oq_function_of(g, link), t0, y0, dy0, t, given%options, y, dy, message)
  end function ode_object

  recursive integer(c_int32_t) function ode_adapted(g, t0, y0, dy0, t, options, y, dy, message) result(status)
    type(oq_function), intent(in) :: g
    real(c_double), intent(in) :: t0, y0, dy0, t(:)
    type(oq_options), intent(in) :: options
    real(c_double), intent(out) :: y(:)
    real(c_double), intent(out), optional :: dy(:)
    character(*), intent(out), optional :: message
    integer(c_size_t) :: n
    n = size(t, kind=c_size_t)
    status = OQ_OK
    call check_size('y', y, n, status, message)
    call check_size('dy', dy, n, status, message)
    if (status == OQ_OK) then
      status = reported(oq_ode_solve(g, t0, y0, dy0, n, t, options, y, dy), message)
    else
      y = nan()
      if (present(dy)) dy = nan()
    end if
  end function ode_adapted

  ! ---- Spectra ----

  recursive function spectrum_real(f, a, b, spectrum, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    procedure(real_function) :: f
    real(c_double), intent(in) :: a, b
    type(oq_spectrum), intent(out) :: spectrum
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    status = reported(oq_spectrum_from_function(oq_function_of(f), a, b, given%options, spectrum%handle), message)
  end function spectrum_real

  recursive function spectrum_complex(f, a, b, spectrum, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    procedure(complex_function) :: f
    real(c_double), intent(in) :: a, b
    type(oq_spectrum), intent(out) :: spectrum
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    status = reported(oq_spectrum_from_function(oq_function_of(f), a, b, given%options, spectrum%handle), message)
  end function spectrum_complex

  recursive function spectrum_object(f, a, b, spectrum, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    class(oq_integrand), intent(in), target :: f
    type(oq_link), target :: link
    real(c_double), intent(in) :: a, b
    type(oq_spectrum), intent(out) :: spectrum
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    status = reported(oq_spectrum_from_function(oq_function_of(f, link), a, b, given%options, spectrum%handle), message)
  end function spectrum_object

  recursive function even_real(samples, a, b, spectrum, order, threads, message) result(status)
    real(c_double), intent(in), contiguous, target :: samples(:)
    real(c_double), intent(in) :: a, b
    type(oq_spectrum), intent(out) :: spectrum
    integer, intent(in), optional :: order, threads
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(oq_samples) :: described
    status = OQ_OK
    described%n = size(samples, kind=c_size_t)
    if (size(samples) > 0) described%real = c_loc(samples)
    described%a = a
    described%b = b
    status = from_samples(described, spectrum, order, threads, message)
  end function even_real

  recursive function even_complex(samples, a, b, spectrum, order, threads, message) result(status)
    complex(c_double_complex), intent(in), contiguous, target :: samples(:)
    real(c_double), intent(in) :: a, b
    type(oq_spectrum), intent(out) :: spectrum
    integer, intent(in), optional :: order, threads
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(oq_samples) :: described
    status = OQ_OK
    described%n = size(samples, kind=c_size_t)
    if (size(samples) > 0) described%values = c_loc(samples)
    described%a = a
    described%b = b
    status = from_samples(described, spectrum, order, threads, message)
  end function even_complex

  recursive function uneven_real(x, samples, spectrum, order, threads, message) result(status)
    real(c_double), intent(in), contiguous, target :: samples(:)
    real(c_double), intent(in), contiguous, target :: x(:)
    type(oq_spectrum), intent(out) :: spectrum
    integer, intent(in), optional :: order, threads
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(oq_samples) :: described
    status = OQ_OK
    described%n = size(samples, kind=c_size_t)
    if (size(samples) > 0) described%real = c_loc(samples)
    if (size(x) > 0) described%x = c_loc(x)
    call check_size('x', x, described%n, status, message)
    if (status /= OQ_OK) return
    status = from_samples(described, spectrum, order, threads, message)
  end function uneven_real

  recursive function uneven_complex(x, samples, spectrum, order, threads, message) result(status)
    complex(c_double_complex), intent(in), contiguous, target :: samples(:)
    real(c_double), intent(in), contiguous, target :: x(:)
    type(oq_spectrum), intent(out) :: spectrum
    integer, intent(in), optional :: order, threads
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(oq_samples) :: described
    status = OQ_OK
    described%n = size(samples, kind=c_size_t)
    if (size(samples) > 0) described%values = c_loc(samples)
    if (size(x) > 0) described%x = c_loc(x)
    call check_size('x', x, described%n, status, message)
    if (status /= OQ_OK) return
    status = from_samples(described, spectrum, order, threads, message)
  end function uneven_complex

  recursive integer(c_int32_t) function from_samples(samples, spectrum, order, threads, message) result(status)
    type(oq_samples), intent(in) :: samples
    type(oq_spectrum), intent(out) :: spectrum
    integer, intent(in), optional :: order, threads
    character(*), intent(out), optional :: message
    type(settings), target :: given
    integer(c_int32_t) :: chosen_order
    call configure(given, threads=threads)
    chosen_order = 0
    if (present(order)) chosen_order = order
    status = reported(oq_spectrum_from_samples(samples, chosen_order, given%options, spectrum%handle), message)
  end function from_samples

  recursive integer(c_int32_t) function spectrum_at(spectrum, omega, values, errors, message) result(status)
    type(oq_spectrum), intent(in) :: spectrum
    real(c_double), intent(in) :: omega(:)
    complex(c_double_complex), intent(out) :: values(:)
    real(c_double), intent(out), optional :: errors(:)
    character(*), intent(out), optional :: message
    integer(c_size_t) :: n
    n = size(omega, kind=c_size_t)
    status = OQ_OK
    call check_size('values', values, n, status, message)
    call check_size('errors', errors, n, status, message)
    if (status == OQ_OK) then
      status = reported(oq_spectrum_at(spectrum%handle, n, omega, values, errors), message)
    else
      values = complex_nan()
      if (present(errors)) errors = nan()
    end if
  end function spectrum_at

  ! values(j) is at omega0 + (j - 1) * step.
  recursive integer(c_int32_t) function spectrum_grid(spectrum, omega0, step, values, errors, message) result(status)
    type(oq_spectrum), intent(in) :: spectrum
    real(c_double), intent(in) :: omega0, step
    complex(c_double_complex), intent(out) :: values(:)
    real(c_double), intent(out), optional :: errors(:)
    character(*), intent(out), optional :: message
    integer(c_size_t) :: n
    n = size(values, kind=c_size_t)
    status = OQ_OK
    call check_size('errors', errors, n, status, message)
    if (status == OQ_OK) then
      status = reported(oq_spectrum_grid(spectrum%handle, omega0, step, n, values, errors), message)
    else
      values = complex_nan()
      errors = nan()
    end if
  end function spectrum_grid

  recursive subroutine spectrum_free(spectrum)
    type(oq_spectrum), intent(inout) :: spectrum
    call oq_spectrum_free(spectrum%handle)
    spectrum%handle = c_null_ptr
  end subroutine spectrum_free

  ! ---- Dirichlet problems ----

  ! The curve points to `corners`, which must therefore be a variable with TARGET.
  recursive type(oq_curve) function curve_of_function(position, closed, corners) result(curve)
    procedure(complex_function) :: position
    logical, intent(in) :: closed
    real(c_double), intent(in), contiguous, pointer, optional :: corners(:)
    curve = curve_of_adapted(oq_function_of(position), closed, corners)
  end function curve_of_function

  recursive type(oq_curve) function curve_of_adapted(position, closed, corners) result(curve)
    type(oq_function), intent(in) :: position
    logical, intent(in) :: closed
    real(c_double), intent(in), contiguous, pointer, optional :: corners(:)
    curve%position = position
    curve%closed = merge(1, 0, closed)
    if (.not. present(corners)) return
    if (.not. associated(corners)) return
    curve%n_corners = size(corners, kind=c_size_t)
    if (size(corners) > 0) curve%corners = c_loc(corners)
  end function curve_of_adapted

  ! Without the wavenumber k, the equation is Laplace's.
  recursive function boundary_new(curves, boundary, k, progress, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    type(oq_curve), intent(in) :: curves(:)
    type(oq_boundary), intent(out) :: boundary
    complex(c_double_complex), intent(in), optional :: k
    procedure(progress_function), optional :: progress
    complex(c_double_complex) :: wavenumber
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    wavenumber = 0
    if (present(k)) wavenumber = k
    if (present(progress)) then
      given%options%progress = c_funloc(call_progress)
      given%options%progress_ctx = context_of(c_funloc(progress))
    end if
    status = reported(oq_boundary_new(curves, size(curves, kind=c_size_t), real(wavenumber), aimag(wavenumber), &
        given%options, boundary%handle), message)
    boundary%n_edges = size(curves)
  end function boundary_new

  recursive integer(c_int32_t) function solve_function(boundary, data, solution, message) result(status)
    type(oq_boundary), intent(inout) :: boundary
    procedure(data_function) :: data
    type(oq_solution), intent(out) :: solution
    character(*), intent(out), optional :: message
    type(oq_callback) :: adapted
    adapted = oq_data_of(data)
    status = reported(oq_boundary_solve(boundary%handle, adapted%data, adapted%ctx, solution%handle), message)
  end function solve_function

  recursive integer(c_int32_t) function solve_object(boundary, data, solution, message) result(status)
    type(oq_boundary), intent(inout) :: boundary
    class(oq_boundary_data), intent(in), target :: data
    type(oq_solution), intent(out) :: solution
    character(*), intent(out), optional :: message
    type(oq_link), target :: link
    type(oq_callback) :: adapted
    adapted = oq_data_of(data, link)
    status = reported(oq_boundary_solve(boundary%handle, adapted%data, adapted%ctx, solution%handle), message)
  end function solve_object

  recursive integer(c_int32_t) function boundary_capacity(boundary, capacity, message) result(status)
    type(oq_boundary), intent(inout) :: boundary
    real(c_double), intent(out) :: capacity
    character(*), intent(out), optional :: message
    status = reported(oq_boundary_capacity(boundary%handle, capacity), message)
  end function boundary_capacity

  recursive subroutine boundary_free(boundary)
    type(oq_boundary), intent(inout) :: boundary
    call oq_boundary_free(boundary%handle)
    boundary%handle = c_null_ptr
  end subroutine boundary_free

  ! ---- Solutions of Dirichlet problems. Curves count from 1. ----

  recursive integer(c_int32_t) function solution_at(solution, z, u, ux, uy, message) result(status)
    type(oq_solution), intent(in) :: solution
    complex(c_double_complex), intent(in) :: z(:)
    complex(c_double_complex), intent(out) :: u(:)
    complex(c_double_complex), intent(out), optional :: ux(:), uy(:)
    character(*), intent(out), optional :: message
    integer(c_size_t) :: n
    n = size(z, kind=c_size_t)
    status = OQ_OK
    call check_size('u', u, n, status, message)
    call check_size('ux', ux, n, status, message)
    call check_size('uy', uy, n, status, message)
    if (status == OQ_OK) then
      status = reported(oq_solution_at(solution%handle, n, z, u, ux, uy), message)
    else
      u = complex_nan()
      if (present(ux)) ux = complex_nan()
      if (present(uy)) uy = complex_nan()
    end if
  end function solution_at

  recursive integer(c_int32_t) function solution_at_infinity(solution, value, message) result(status)
    type(oq_solution), intent(in) :: solution
    complex(c_double_complex), intent(out) :: value
    character(*), intent(out), optional :: message
    status = reported(oq_solution_at_infinity(solution%handle, value), message)
  end function solution_at_infinity

  recursive integer(c_int32_t) function solution_density(solution, curve, t, density, message) result(status)
    type(oq_solution), intent(in) :: solution
    integer, intent(in) :: curve
    real(c_double), intent(in) :: t(:)
    complex(c_double_complex), intent(out) :: density(:)
    character(*), intent(out), optional :: message
    status = OQ_OK
    call check_size('density', density, size(t, kind=c_size_t), status, message)
    if (status == OQ_OK) then
      status = reported(oq_solution_density(solution%handle, int(curve - 1, c_size_t), &
          size(t, kind=c_size_t), t, density), message)
    else
      density = complex_nan()
    end if
  end function solution_density

  recursive integer(c_int32_t) function solution_charge(solution, curve, charge, message) result(status)
    type(oq_solution), intent(in) :: solution
    integer, intent(in) :: curve
    complex(c_double_complex), intent(out) :: charge
    character(*), intent(out), optional :: message
    status = reported(oq_solution_charge(solution%handle, int(curve - 1, c_size_t), charge), message)
  end function solution_charge

  recursive integer(c_int32_t) function solution_end_coefficients(solution, curve, coefficients, message) result(status)
    type(oq_solution), intent(in) :: solution
    integer, intent(in) :: curve
    complex(c_double_complex), intent(out) :: coefficients(2)
    character(*), intent(out), optional :: message
    status = reported(oq_solution_end_coefficients(solution%handle, int(curve - 1, c_size_t), coefficients), message)
  end function solution_end_coefficients

  recursive integer(c_int32_t) function solution_far_field(solution, angles, values, message) result(status)
    type(oq_solution), intent(in) :: solution
    real(c_double), intent(in) :: angles(:)
    complex(c_double_complex), intent(out) :: values(:)
    character(*), intent(out), optional :: message
    status = OQ_OK
    call check_size('values', values, size(angles, kind=c_size_t), status, message)
    if (status == OQ_OK) then
      status = reported(oq_solution_far_field(solution%handle, size(angles, kind=c_size_t), angles, values), message)
    else
      values = complex_nan()
    end if
  end function solution_far_field

  recursive integer(c_int32_t) function solution_error(solution, error, message) result(status)
    type(oq_solution), intent(in) :: solution
    real(c_double), intent(out) :: error
    character(*), intent(out), optional :: message
    status = reported(oq_solution_error(solution%handle, error), message)
  end function solution_error

  recursive integer(c_int32_t) function solution_unknowns(solution, unknowns, message) result(status)
    type(oq_solution), intent(in) :: solution
    integer, intent(out) :: unknowns
    character(*), intent(out), optional :: message
    integer(c_size_t) :: count
    status = reported(oq_solution_unknowns(solution%handle, count), message)
    unknowns = int(count)
  end function solution_unknowns

  recursive integer(c_int32_t) function solution_iterations(solution, iterations, message) result(status)
    type(oq_solution), intent(in) :: solution
    integer, intent(out) :: iterations
    character(*), intent(out), optional :: message
    integer(c_size_t) :: count
    status = reported(oq_solution_iterations(solution%handle, count), message)
    iterations = int(count)
  end function solution_iterations

  recursive subroutine solution_free(solution)
    type(oq_solution), intent(inout) :: solution
    call oq_solution_free(solution%handle)
    solution%handle = c_null_ptr
  end subroutine solution_free

  ! ---- Bessel kernels ----

  recursive function hankel_real(f, a, b, omega, kind, order, result, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    procedure(real_function) :: f
    real(c_double), intent(in) :: a, b, omega, order
    integer(c_int32_t), intent(in) :: kind
    type(oq_result), intent(out) :: result
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    status = reported(oq_hankel(oq_function_of(f), a, b, omega, kind, order, given%options, result), message)
  end function hankel_real

  recursive function hankel_complex(f, a, b, omega, kind, order, result, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    procedure(complex_function) :: f
    real(c_double), intent(in) :: a, b, omega, order
    integer(c_int32_t), intent(in) :: kind
    type(oq_result), intent(out) :: result
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    status = reported(oq_hankel(oq_function_of(f), a, b, omega, kind, order, given%options, result), message)
  end function hankel_complex

  recursive function hankel_object(f, a, b, omega, kind, order, result, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    class(oq_integrand), intent(in), target :: f
    type(oq_link), target :: link
    real(c_double), intent(in) :: a, b, omega, order
    integer(c_int32_t), intent(in) :: kind
    type(oq_result), intent(out) :: result
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    status = reported(oq_hankel(oq_function_of(f, link), a, b, omega, kind, order, given%options, result), message)
  end function hankel_object

  recursive integer(c_int32_t) function spectrum_hankel(spectrum, kind, order, omega, values, errors, message) &
      result(status)
    type(oq_spectrum), intent(in) :: spectrum
    integer(c_int32_t), intent(in) :: kind
    real(c_double), intent(in) :: order, omega(:)
    complex(c_double_complex), intent(out) :: values(:)
    real(c_double), intent(out), optional :: errors(:)
    character(*), intent(out), optional :: message
    integer(c_size_t) :: n
    n = size(omega, kind=c_size_t)
    status = OQ_OK
    call check_size('values', values, n, status, message)
    call check_size('errors', errors, n, status, message)
    if (status == OQ_OK) then
      status = reported(oq_spectrum_hankel(spectrum%handle, kind, order, n, omega, values, errors), message)
    else
      values = complex_nan()
      if (present(errors)) errors = nan()
    end if
  end function spectrum_hankel

  ! ---- Measured tables ----

  recursive function table_real(x, samples, spectrum, sigma, extension, threads, message) result(status)
    real(c_double), intent(in), contiguous, target :: x(:)
    real(c_double), intent(in), contiguous, target :: samples(:)
    type(oq_spectrum), intent(out) :: spectrum
    real(c_double), intent(in), optional :: sigma(:)
    integer, intent(in), optional :: extension, threads
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(oq_samples) :: described
    described%n = size(samples, kind=c_size_t)
    if (size(samples) > 0) described%real = c_loc(samples)
    status = from_table(described, x, spectrum, sigma, extension, threads, message)
  end function table_real

  recursive function table_complex(x, samples, spectrum, sigma, extension, threads, message) result(status)
    real(c_double), intent(in), contiguous, target :: x(:)
    complex(c_double_complex), intent(in), contiguous, target :: samples(:)
    type(oq_spectrum), intent(out) :: spectrum
    real(c_double), intent(in), optional :: sigma(:)
    integer, intent(in), optional :: extension, threads
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(oq_samples) :: described
    described%n = size(samples, kind=c_size_t)
    if (size(samples) > 0) described%values = c_loc(samples)
    status = from_table(described, x, spectrum, sigma, extension, threads, message)
  end function table_complex

  recursive integer(c_int32_t) function from_table(samples, x, spectrum, sigma, extension, threads, message) result(status)
    type(oq_samples), intent(inout) :: samples
    real(c_double), intent(in), contiguous, target :: x(:)
    type(oq_spectrum), intent(out) :: spectrum
    real(c_double), intent(in), optional :: sigma(:)
    integer, intent(in), optional :: extension, threads
    character(*), intent(out), optional :: message
    type(settings), target :: given
    integer(c_int32_t) :: chosen
    status = OQ_OK
    call check_size('x', x, samples%n, status, message)
    call check_size('sigma', sigma, samples%n, status, message)
    if (status /= OQ_OK) return
    if (size(x) > 0) samples%x = c_loc(x)
    call configure(given, threads=threads)
    chosen = 0
    if (present(extension)) chosen = extension
    status = reported(oq_spectrum_from_table(samples, sigma, chosen, given%options, spectrum%handle), message)
  end function from_table

  ! ---- Fields among walls and materials. Edges count from 1. ----

  ! The edge points to `points`, which must therefore be a variable with TARGET.
  recursive type(oq_edge) function edge_of_points(points, condition, closed, smooth, alpha) result(edge)
    complex(c_double_complex), intent(in), contiguous, pointer :: points(:)
    integer(c_int32_t), intent(in) :: condition
    logical, intent(in), optional :: closed, smooth
    complex(c_double_complex), intent(in), optional :: alpha
    edge%condition = condition
    if (present(closed)) edge%closed = merge(1, 0, closed)
    if (present(smooth)) edge%smooth = merge(1, 0, smooth)
    if (present(alpha)) edge%alpha = alpha
    if (.not. associated(points)) return
    edge%n_points = size(points, kind=c_size_t)
    if (size(points) > 0) edge%points = c_loc(points)
  end function edge_of_points

  ! So must `curve`.
  recursive type(oq_edge) function edge_of_curve(curve, condition, alpha) result(edge)
    type(oq_curve), intent(in), pointer :: curve
    integer(c_int32_t), intent(in) :: condition
    complex(c_double_complex), intent(in), optional :: alpha
    edge%condition = condition
    if (present(alpha)) edge%alpha = alpha
    if (associated(curve)) edge%curve = c_loc(curve)
  end function edge_of_curve

  recursive function boundary_from_edges(edges, regions, boundary, progress, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    type(oq_edge), intent(in) :: edges(:)
    type(oq_region), intent(in) :: regions(:)
    type(oq_boundary), intent(out) :: boundary
    procedure(progress_function), optional :: progress
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    if (present(progress)) then
      given%options%progress = c_funloc(call_progress)
      given%options%progress_ctx = context_of(c_funloc(progress))
    end if
    status = reported(oq_boundary_from_edges(size(edges, kind=c_size_t), edges, size(regions, kind=c_size_t), regions, &
        given%options, boundary%handle), message)
    boundary%n_edges = size(edges)
  end function boundary_from_edges

  ! The data come from the function `data`, or from the object `data_object`.
  recursive integer(c_int32_t) function solve_load(boundary, solution, constants, data, data_object, &
      incident, angle, sources, strengths, message) result(status)
    type(oq_boundary), intent(inout) :: boundary
    type(oq_solution), intent(out) :: solution
    complex(c_double_complex), intent(in), optional :: constants(:), incident, sources(:), strengths(:)
    procedure(edge_data_function), optional :: data
    class(oq_edge_data), intent(in), target, optional :: data_object
    real(c_double), intent(in), optional :: angle
    character(*), intent(out), optional :: message
    complex(c_double_complex), allocatable, target :: own_constants(:), own_sources(:), own_strengths(:)
    type(edge_data_link), target :: link
    type(oq_load) :: load
    status = OQ_OK
    if (present(sources)) load%n_sources = size(sources, kind=c_size_t)
    if (boundary%n_edges > 0) call check_size('constants', constants, int(boundary%n_edges, c_size_t), status, message)
    call check_size('strengths', strengths, load%n_sources, status, message)
    if (present(data) .and. present(data_object)) then
      status = OQ_INVALID_ARGUMENT
      if (present(message)) message = 'data and data_object are both given: choose one'
    end if
    if (status /= OQ_OK) return
    call copy_for_c(constants, own_constants, load%constants)
    call copy_for_c(sources, own_sources, load%sources)
    call copy_for_c(strengths, own_strengths, load%strengths)
    if (present(incident)) load%incident = incident
    if (present(angle)) load%angle = angle
    if (present(data)) then
      load%data = c_funloc(call_edge_data)
      load%ctx = context_of(c_funloc(data))
    else if (present(data_object)) then
      link%data => data_object
      load%data = c_funloc(call_edge_data_object)
      load%ctx = c_loc(link)
    end if
    status = reported(oq_boundary_solve_load(boundary%handle, load, solution%handle), message)
  end function solve_load

  ! Sets `address` to that of a contiguous copy of `values`, if there are any.
  recursive subroutine copy_for_c(values, copy, address)
    complex(c_double_complex), intent(in), optional :: values(:)
    complex(c_double_complex), allocatable, target, intent(out) :: copy(:)
    type(c_ptr), intent(out) :: address
    address = c_null_ptr
    if (.not. present(values)) return
    allocate (copy, source=values)
    if (size(copy) > 0) address = c_loc(copy)
  end subroutine copy_for_c

  ! matrix(i, j) is the charge on edges(i) with edges(j) at 1.
  recursive integer(c_int32_t) function boundary_capacitance(boundary, edges, matrix, error, message) result(status)
    type(oq_boundary), intent(inout) :: boundary
    integer, intent(in) :: edges(:)
    complex(c_double_complex), intent(out) :: matrix(:, :)
    real(c_double), intent(out), optional :: error
    character(*), intent(out), optional :: message
    complex(c_double_complex), allocatable :: by_rows(:)
    if (any(shape(matrix) /= size(edges))) then
      status = OQ_INVALID_ARGUMENT
      if (present(message)) message = 'matrix must have a row and a column for each of edges'
      if (present(error)) error = nan()
      matrix = complex_nan()
      return
    end if
    allocate (by_rows(size(matrix)))
    status = reported(oq_boundary_capacitance(boundary%handle, size(edges, kind=c_size_t), int(edges - 1, c_size_t), &
        by_rows, error), message)
    matrix = reshape(by_rows, shape(matrix), order=[2, 1])
  end function boundary_capacitance

  ! `side` is 1 for the field to the left as t increases, and -1 for the right.
  recursive integer(c_int32_t) function solution_trace(solution, edge, side, t, u, dudn, message) result(status)
    type(oq_solution), intent(in) :: solution
    integer, intent(in) :: edge, side
    real(c_double), intent(in) :: t(:)
    complex(c_double_complex), intent(out), optional :: u(:), dudn(:)
    character(*), intent(out), optional :: message
    integer(c_size_t) :: n
    n = size(t, kind=c_size_t)
    status = OQ_OK
    call check_size('u', u, n, status, message)
    call check_size('dudn', dudn, n, status, message)
    if (status == OQ_OK) then
      status = reported(oq_solution_trace(solution%handle, int(edge - 1, c_size_t), int(side, c_int32_t), n, t, u, dudn), &
          message)
    else
      if (present(u)) u = complex_nan()
      if (present(dudn)) dudn = complex_nan()
    end if
  end function solution_trace

  recursive integer(c_int32_t) function call_edge_data(edge, n, t, z, normal, value, ctx) bind(C, name='')
    integer(c_size_t), value :: edge, n
    real(c_double), intent(in) :: t(n)
    complex(c_double_complex), intent(in) :: z(n), normal(n)
    complex(c_double_complex), intent(out) :: value(n)
    type(c_ptr), value :: ctx
    procedure(edge_data_function), pointer :: f
    integer(c_size_t) :: j
    call c_f_procpointer(transfer(ctx, c_null_funptr), f)
    do j = 1, n
      value(j) = f(int(edge) + 1, t(j), z(j), normal(j))
    end do
    call_edge_data = 0
  end function call_edge_data

  recursive integer(c_int32_t) function call_edge_data_object(edge, n, t, z, normal, value, ctx) bind(C, name='')
    integer(c_size_t), value :: edge, n
    real(c_double), intent(in) :: t(n)
    complex(c_double_complex), intent(in) :: z(n), normal(n)
    complex(c_double_complex), intent(out) :: value(n)
    type(c_ptr), value :: ctx
    type(edge_data_link), pointer :: link
    integer(c_size_t) :: j
    call c_f_pointer(ctx, link)
    do j = 1, n
      value(j) = link%data%at(int(edge) + 1, t(j), z(j), normal(j))
    end do
    call_edge_data_object = 0
  end function call_edge_data_object

  ! ---- Damped and complex differential equations ----

  recursive function damped_real(p, q, t0, initial, t, y, dy, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    procedure(real_function), optional :: p
    procedure(real_function) :: q
    real(c_double), intent(in) :: t0, t(:)
    complex(c_double_complex), intent(in) :: initial(2)
    complex(c_double_complex), intent(out) :: y(:)
    complex(c_double_complex), intent(out), optional :: dy(:)
    ! Left unallocated, it is an absent argument.
    type(oq_function), allocatable :: damping
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    if (present(p)) damping = oq_function_of(p)
    status = damped_adapted(damping, oq_function_of(q), t0, initial, t, given%options, y, dy, message)
  end function damped_real

  recursive function damped_complex(p, q, t0, initial, t, y, dy, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    procedure(complex_function), optional :: p
    procedure(complex_function) :: q
    real(c_double), intent(in) :: t0, t(:)
    complex(c_double_complex), intent(in) :: initial(2)
    complex(c_double_complex), intent(out) :: y(:)
    complex(c_double_complex), intent(out), optional :: dy(:)
    ! Left unallocated, it is an absent argument.
    type(oq_function), allocatable :: damping
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    if (present(p)) damping = oq_function_of(p)
    status = damped_adapted(damping, oq_function_of(q), t0, initial, t, given%options, y, dy, message)
  end function damped_complex

  recursive function damped_real_p(p, q, t0, initial, t, y, dy, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    procedure(real_function) :: p
    procedure(complex_function) :: q
    real(c_double), intent(in) :: t0, t(:)
    complex(c_double_complex), intent(in) :: initial(2)
    complex(c_double_complex), intent(out) :: y(:)
    complex(c_double_complex), intent(out), optional :: dy(:)
    ! Left unallocated, it is an absent argument.
    type(oq_function), allocatable :: damping
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    damping = oq_function_of(p)
    status = damped_adapted(damping, oq_function_of(q), t0, initial, t, given%options, y, dy, message)
  end function damped_real_p

  recursive function damped_real_q(p, q, t0, initial, t, y, dy, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    procedure(complex_function) :: p
    procedure(real_function) :: q
    real(c_double), intent(in) :: t0, t(:)
    complex(c_double_complex), intent(in) :: initial(2)
    complex(c_double_complex), intent(out) :: y(:)
    complex(c_double_complex), intent(out), optional :: dy(:)
    ! Left unallocated, it is an absent argument.
    type(oq_function), allocatable :: damping
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    damping = oq_function_of(p)
    status = damped_adapted(damping, oq_function_of(q), t0, initial, t, given%options, y, dy, message)
  end function damped_real_q

  recursive function damped_object(p, q, t0, initial, t, y, dy, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    class(oq_integrand), intent(in), target, optional :: p
    class(oq_integrand), intent(in), target :: q
    type(oq_link), target :: p_link, q_link
    real(c_double), intent(in) :: t0, t(:)
    complex(c_double_complex), intent(in) :: initial(2)
    complex(c_double_complex), intent(out) :: y(:)
    complex(c_double_complex), intent(out), optional :: dy(:)
    ! Left unallocated, it is an absent argument.
    type(oq_function), allocatable :: damping
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    if (present(p)) damping = oq_function_of(p, p_link)
    status = damped_adapted(damping, oq_function_of(q, q_link), t0, initial, t, given%options, y, dy, message)
  end function damped_object

  recursive integer(c_int32_t) function damped_adapted(p, q, t0, initial, t, options, y, dy, message) result(status)
    type(oq_function), intent(in), optional :: p
    type(oq_function), intent(in) :: q
    real(c_double), intent(in) :: t0, t(:)
    complex(c_double_complex), intent(in) :: initial(2)
    type(oq_options), intent(in) :: options
    complex(c_double_complex), intent(out) :: y(:)
    complex(c_double_complex), intent(out), optional :: dy(:)
    character(*), intent(out), optional :: message
    integer(c_size_t) :: n
    n = size(t, kind=c_size_t)
    status = OQ_OK
    call check_size('y', y, n, status, message)
    call check_size('dy', dy, n, status, message)
    if (status == OQ_OK) then
      status = reported(oq_ode_solve_complex(p, q, t0, initial, n, t, options, y, dy), message)
    else
      y = complex_nan()
      if (present(dy)) dy = complex_nan()
    end if
  end function damped_adapted

  ! ---- Principal values ----

  recursive function principal_real(f, a, b, pole, omega, result, kernel, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    procedure(real_function) :: f
    real(c_double), intent(in) :: pole
    real(c_double), intent(in) :: a, b, omega
    type(oq_result), intent(out) :: result
    integer(c_int32_t), intent(in), optional :: kernel
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    status = reported(oq_principal_value(oq_function_of(f), a, b, pole, omega, &
        kernel_or_exp(kernel), given%options, result), message)
  end function principal_real

  recursive function principal_complex(f, a, b, pole, omega, result, kernel, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    procedure(complex_function) :: f
    real(c_double), intent(in) :: pole
    real(c_double), intent(in) :: a, b, omega
    type(oq_result), intent(out) :: result
    integer(c_int32_t), intent(in), optional :: kernel
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    status = reported(oq_principal_value(oq_function_of(f), a, b, pole, omega, &
        kernel_or_exp(kernel), given%options, result), message)
  end function principal_complex

  recursive function principal_object(f, a, b, pole, omega, result, kernel, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    class(oq_integrand), intent(in), target :: f
    type(oq_link), target :: link
    real(c_double), intent(in) :: pole
    real(c_double), intent(in) :: a, b, omega
    type(oq_result), intent(out) :: result
    integer(c_int32_t), intent(in), optional :: kernel
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    status = reported(oq_principal_value(oq_function_of(f, link), a, b, pole, omega, &
        kernel_or_exp(kernel), given%options, result), message)
  end function principal_object

  recursive integer(c_int32_t) function spectrum_principal_value(spectrum, poles, values, errors, message) result(status)
    type(oq_spectrum), intent(in) :: spectrum
    real(c_double), intent(in) :: poles(:)
    complex(c_double_complex), intent(out) :: values(:)
    real(c_double), intent(out), optional :: errors(:)
    character(*), intent(out), optional :: message
    integer(c_size_t) :: n
    n = size(poles, kind=c_size_t)
    status = OQ_OK
    call check_size('values', values, n, status, message)
    call check_size('errors', errors, n, status, message)
    if (status == OQ_OK) then
      status = reported(oq_spectrum_principal_value(spectrum%handle, n, poles, values, errors), message)
    else
      values = complex_nan()
      if (present(errors)) errors = nan()
    end if
  end function spectrum_principal_value

  ! ---- Many amplitudes from one computation ----

  recursive function fourier_real_vector(f, a, b, omega, results, kernel, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    procedure(real_vector_function) :: f
    real(c_double), intent(in) :: a, b, omega
    type(oq_result), intent(out) :: results(:)
    integer(c_int32_t), intent(in), optional :: kernel
    type(vector_link), target :: link
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    link%real_form => f
    status = fourier_linked(link, a, b, omega, kernel_or_exp(kernel), given%options, results, message)
  end function fourier_real_vector

  recursive function fourier_complex_vector(f, a, b, omega, results, kernel, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    procedure(complex_vector_function) :: f
    real(c_double), intent(in) :: a, b, omega
    type(oq_result), intent(out) :: results(:)
    integer(c_int32_t), intent(in), optional :: kernel
    type(vector_link), target :: link
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    link%complex_form => f
    status = fourier_linked(link, a, b, omega, kernel_or_exp(kernel), given%options, results, message)
  end function fourier_complex_vector

  recursive function fourier_vector_subroutine(f, a, b, omega, results, kernel, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    procedure(vector_subroutine) :: f
    real(c_double), intent(in) :: a, b, omega
    type(oq_result), intent(out) :: results(:)
    integer(c_int32_t), intent(in), optional :: kernel
    type(vector_link), target :: link
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    link%subroutine_form => f
    status = fourier_linked(link, a, b, omega, kernel_or_exp(kernel), given%options, results, message)
  end function fourier_vector_subroutine

  recursive function fourier_vector_object(f, a, b, omega, results, kernel, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    class(oq_vector_integrand), intent(in), target :: f
    real(c_double), intent(in) :: a, b, omega
    type(oq_result), intent(out) :: results(:)
    integer(c_int32_t), intent(in), optional :: kernel
    type(vector_link), target :: link
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    link%object => f
    status = fourier_linked(link, a, b, omega, kernel_or_exp(kernel), given%options, results, message)
  end function fourier_vector_object

  recursive function spectra_real_vector(f, a, b, spectra, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    procedure(real_vector_function) :: f
    real(c_double), intent(in) :: a, b
    type(oq_spectrum), intent(out) :: spectra(:)
    type(vector_link), target :: link
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    link%real_form => f
    status = spectra_linked(link, a, b, given%options, spectra, message)
  end function spectra_real_vector

  recursive function spectra_complex_vector(f, a, b, spectra, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    procedure(complex_vector_function) :: f
    real(c_double), intent(in) :: a, b
    type(oq_spectrum), intent(out) :: spectra(:)
    type(vector_link), target :: link
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    link%complex_form => f
    status = spectra_linked(link, a, b, given%options, spectra, message)
  end function spectra_complex_vector

  recursive function spectra_vector_subroutine(f, a, b, spectra, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    procedure(vector_subroutine) :: f
    real(c_double), intent(in) :: a, b
    type(oq_spectrum), intent(out) :: spectra(:)
    type(vector_link), target :: link
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    link%subroutine_form => f
    status = spectra_linked(link, a, b, given%options, spectra, message)
  end function spectra_vector_subroutine

  recursive function spectra_vector_object(f, a, b, spectra, &
      abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
    class(oq_vector_integrand), intent(in), target :: f
    real(c_double), intent(in) :: a, b
    type(oq_spectrum), intent(out) :: spectra(:)
    type(vector_link), target :: link
    ! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
    real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
    integer, intent(in), optional :: max_evals, threads, min_evals
    logical, intent(in), optional :: strict
    character(*), intent(out), optional :: message
    integer(c_int32_t) :: status
    type(settings), target :: given
    call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
    link%object => f
    status = spectra_linked(link, a, b, given%options, spectra, message)
  end function spectra_vector_object

  recursive integer(c_int32_t) function fourier_linked(link, a, b, omega, kernel, options, results, message) result(status)
    type(vector_link), intent(inout), target :: link
    real(c_double), intent(in) :: a, b, omega
    integer(c_int32_t), intent(in) :: kernel
    type(oq_options), intent(in) :: options
    type(oq_result), intent(out) :: results(:)
    character(*), intent(out), optional :: message
    type(oq_vector_function) :: f
    f = function_of_link(link, size(results, kind=c_size_t))
    status = reported(oq_fourier_vector(f, a, b, omega, kernel, options, results), message)
    call check_returned(link, 'results', status, message)
  end function fourier_linked

  recursive integer(c_int32_t) function spectra_linked(link, a, b, options, spectra, message) result(status)
    type(vector_link), intent(inout), target :: link
    real(c_double), intent(in) :: a, b
    type(oq_options), intent(in) :: options
    type(oq_spectrum), intent(out) :: spectra(:)
    character(*), intent(out), optional :: message
    type(oq_vector_function) :: f
    type(c_ptr), allocatable :: handles(:)
    integer :: failure
    allocate (handles(size(spectra, kind=c_size_t)), stat=failure)
    if (failure /= 0) then
      status = OQ_TOO_LARGE
      if (present(message)) message = 'out of memory for the spectra'
      return
    end if
    handles(:) = c_null_ptr
    f = function_of_link(link, size(spectra, kind=c_size_t))
    status = reported(oq_spectrum_from_vector(f, a, b, options, handles), message)
    spectra%handle = handles
    call check_returned(link, 'spectra', status, message)
  end function spectra_linked

  recursive type(oq_vector_function) function function_of_link(link, m) result(adapted)
    type(vector_link), intent(inout), target :: link
    integer(c_size_t), intent(in) :: m
    link%m = m
    link%returned = m
    adapted%m = m
    adapted%batch = c_funloc(call_vector)
    adapted%ctx = c_loc(link)
  end function function_of_link

  ! Gives the true cause of a call that call_vector stopped.
  recursive subroutine check_returned(link, name, status, message)
    type(vector_link), intent(in) :: link
    character(*), intent(in) :: name
    integer(c_int32_t), intent(inout) :: status
    character(*), intent(inout), optional :: message
    character(100) :: text
    if (link%returned == link%m) return
    status = OQ_INVALID_ARGUMENT
    write (text, '(a, i0, 3a, i0)') 'f returned ', link%returned, ' components, but ', name, ' has size ', link%m
    if (present(message)) message = text
  end subroutine check_returned

  recursive integer(c_int32_t) function call_vector(n, x, y, ctx) bind(C, name='')
    integer(c_size_t), value :: n
    real(c_double), intent(in) :: x(n)
    complex(c_double_complex), intent(inout) :: y(*)
    type(c_ptr), value :: ctx
    type(vector_link), pointer :: link
    integer(c_size_t) :: j
    call c_f_pointer(ctx, link)
    call_vector = 1
    do j = 1, n
      call fill_components(link, x(j), y((j - 1) * link%m + 1:j * link%m))
      if (link%returned /= link%m) return
    end do
    call_vector = 0
  end function call_vector

  recursive subroutine fill_components(link, x, y)
    type(vector_link), intent(inout) :: link
    real(c_double), intent(in) :: x
    complex(c_double_complex), intent(inout) :: y(:)
    if (associated(link%real_form)) then
      call keep_real(link%real_form(x), y, link%returned)
    else if (associated(link%complex_form)) then
      call keep_complex(link%complex_form(x), y, link%returned)
    else if (associated(link%subroutine_form)) then
      call link%subroutine_form(x, y)
    else
      call link%object%at(x, y)
    end if
  end subroutine fill_components

  recursive subroutine keep_real(values, y, returned)
    real(c_double), intent(in) :: values(:)
    complex(c_double_complex), intent(inout) :: y(:)
    integer(c_size_t), intent(out) :: returned
    returned = size(values, kind=c_size_t)
    if (returned == size(y, kind=c_size_t)) y = values
  end subroutine keep_real

  recursive subroutine keep_complex(values, y, returned)
    complex(c_double_complex), intent(in) :: values(:)
    complex(c_double_complex), intent(inout) :: y(:)
    integer(c_size_t), intent(out) :: returned
    returned = size(values, kind=c_size_t)
    if (returned == size(y, kind=c_size_t)) y = values
  end subroutine keep_complex

end module oscquad
