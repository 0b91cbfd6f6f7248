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
