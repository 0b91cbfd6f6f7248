! Many amplitudes from one computation, in each of the four forms.
module components
  use checks
  use oscquad
  implicit none

  real(dp), parameter :: rates(3) = [1, 2, 5]

  type, extends(oq_vector_integrand) :: decays
    real(dp) :: size
  contains
    procedure :: at => decays_at
  end type decays

contains

  subroutine decays_at(self, x, y)
    class(decays), intent(in) :: self
    real(dp), intent(in) :: x
    complex(dp), intent(out) :: y(:)
    y = self%size * exp(-rates * x)
  end subroutine decays_at

  function real_decays(x) result(y)
    real(dp), intent(in) :: x
    real(dp), allocatable :: y(:)
    y = exp(-rates * x)
  end function real_decays

  function turned_decays(x) result(y)
    real(dp), intent(in) :: x
    complex(dp), allocatable :: y(:)
    y = i * exp(-rates * x)
  end function turned_decays

  subroutine fill_decays(x, y)
    real(dp), intent(in) :: x
    complex(dp), intent(out) :: y(:)
    y = exp(-rates * x)
  end subroutine fill_decays

  subroutine last_diverges(x, y)
    real(dp), intent(in) :: x
    complex(dp), intent(out) :: y(:)
    y = [1.0_dp, x, 1 / x]
  end subroutine last_diverges
end module components

program vectors
  use, intrinsic :: ieee_arithmetic
  use, intrinsic :: iso_c_binding, only: c_associated
  use components
  implicit none
  complex(dp), parameter :: exact(3) = 1 / (rates - 3 * i)
  type(oq_result) :: r(3), spaced(5)
  type(oq_spectrum) :: spectra(3)
  real(dp) :: infinity
  character(200) :: message
  integer :: status, k

  infinity = oq_infinity()
  status = oq_fourier_vector(real_decays, 0.0_dp, infinity, 3.0_dp, r, kernel=OQ_COS)
  call check(status == OQ_OK .and. all(abs(r%value - real(exact)) < 1e-10_dp), 'a real function')
  status = oq_fourier_vector(turned_decays, 0.0_dp, infinity, 3.0_dp, r, rel_tol=1e-12_dp)
  call check(status == OQ_OK .and. all(abs(r%value - i * exact) < 1e-12_dp), 'a complex function')
  status = oq_fourier_vector(fill_decays, 0.0_dp, infinity, 3.0_dp, spaced(::2))
  call check(status == OQ_OK .and. all(abs(spaced(::2)%value - exact) < 1e-10_dp), 'a subroutine, into a section')
  status = oq_fourier_vector(decays(2.0_dp), 0.0_dp, infinity, 3.0_dp, r)
  call check(status == OQ_OK .and. all(abs(r%value - 2 * exact) < 1e-10_dp), 'an object')

  call check_spectra(oq_spectrum_from_vector(real_decays, 0.0_dp, infinity, spectra), exact, 'of a real function')
  call check_spectra(oq_spectrum_from_vector(turned_decays, 0.0_dp, infinity, spectra), i * exact, 'of a complex function')
  call check_spectra(oq_spectrum_from_vector(fill_decays, 0.0_dp, infinity, spectra), exact, 'of a subroutine')
  call check_spectra(oq_spectrum_from_vector(decays(2.0_dp), 0.0_dp, infinity, spectra), 2 * exact, 'of an object')

  status = oq_fourier_vector(real_decays, 0.0_dp, 1.0_dp, 3.0_dp, r(:2), message=message)
  call check(status == OQ_INVALID_ARGUMENT .and. index(message, 'results has size 2') > 0, 'too few results')
  call check(all(ieee_is_nan(r(:2)%error)), 'which are NaN')
  call check(oq_fourier_vector(fill_decays, 0.0_dp, 1.0_dp, 3.0_dp, r(:0)) == OQ_INVALID_ARGUMENT, 'no results')
  status = oq_spectrum_from_vector(last_diverges, 0.0_dp, 1.0_dp, spectra, message=message)
  call check(status == OQ_DIVERGENT .and. index(message, 'component 2') > 0, 'a component that diverges')
  call check(.not. any([(c_associated(spectra(k)%handle), k = 1, 3)]), 'leaves no handle')
  call checks_done()

contains

  subroutine check_spectra(built, expected, what)
    integer, intent(in) :: built
    complex(dp), intent(in) :: expected(3)
    character(*), intent(in) :: what
    complex(dp) :: values(3)
    integer :: j
    call check(built == OQ_OK, 'spectra ' // what)
    do j = 1, 3
      call check(oq_spectrum_at(spectra(j), [3.0_dp], values(j:j)) == OQ_OK, 'a spectrum ' // what)
      call oq_spectrum_free(spectra(j))
    end do
    call check(all(abs(values - expected) < 1e-10_dp), 'values ' // what)
  end subroutine check_spectra
end program vectors
