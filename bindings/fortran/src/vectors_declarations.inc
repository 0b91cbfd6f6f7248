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
