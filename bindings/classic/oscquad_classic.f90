! dftcor and dftint for programs written to the Fortran 90 edition of Numerical Recipes, in which
! `endpts` is assumed-shape and `func` maps an array to an array. Compile this file after oscquad.f90,
! in place of the book's two. It uses default REAL, and so follows flags such as -fdefault-real-8.
! A bad argument gives NaN, and oq_last_error() says why.
module oscquad_classic_callback
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: array_function, sampled, sample

  abstract interface
    function array_function(x)
      real, intent(in) :: x(:)
      real :: array_function(size(x))
    end function array_function
  end interface

  type :: sampled
    procedure(array_function), pointer, nopass :: func
    real :: low, high
  end type sampled

contains

  recursive integer(c_int32_t) function sample(n, x, y, ctx) bind(C, name='')
    integer(c_size_t), value :: n
    real(c_double), intent(in) :: x(n)
    complex(c_double_complex), intent(out) :: y(n)
    type(c_ptr), value :: ctx
    type(sampled), pointer :: given
    call c_f_pointer(ctx, given)
    ! Rounding must not carry an abscissa onto a limit, where the function may be singular.
    y = given%func(min(max(real(x), nearest(given%low, 1.0)), nearest(given%high, -1.0)))
    sample = 0
  end function sample
end module oscquad_classic_callback

recursive subroutine dftcor(w, delta, a, b, endpts, corre, corim, corfac)
  use, intrinsic :: iso_c_binding
  use oscquad, only: oq_dftcor
  implicit none
  real, intent(in) :: w, delta, a, b, endpts(:)
  real, intent(out) :: corre, corim, corfac
  real(c_double) :: found(3)
  ! Left unallocated, it is NULL to the library, which refuses that.
  real(c_double), allocatable :: ends(:)
  integer(c_int32_t) :: status
  if (size(endpts) == 8) allocate (ends, source=real(endpts, c_double))
  status = oq_dftcor(real(w, c_double), real(delta, c_double), real(a, c_double), real(b, c_double), ends, &
      found(1), found(2), found(3))
  corre = real(found(1))
  corim = real(found(2))
  corfac = real(found(3))
end subroutine dftcor

recursive subroutine dftint(func, a, b, w, cosint, sinint)
  use, intrinsic :: iso_c_binding
  use oscquad, only: OQ_EXP, oq_fourier, oq_function, oq_options, oq_options_init, oq_result
  use oscquad_classic_callback
  implicit none
  procedure(array_function) :: func
  real, intent(in) :: a, b, w
  real, intent(out) :: cosint, sinint
  type(sampled), target :: given
  type(oq_options) :: options
  type(oq_result) :: found
  integer(c_int32_t) :: status
  given%func => func
  given%low = min(a, b)
  given%high = max(a, b)
  status = oq_options_init(options, c_sizeof(options))
  options%noise = epsilon(1.0)
  options%rel_tol = max(options%rel_tol, options%noise)
  status = oq_fourier(oq_function(batch=c_funloc(sample), ctx=c_loc(given)), real(a, c_double), real(b, c_double), &
      real(w, c_double), OQ_EXP, options, found)
  cosint = real(found%value%re)
  sinint = real(found%value%im)
end subroutine dftint
