! Spectra from functions and from samples, evaluated from several threads.
module pulses
  use checks
  use oscquad
  implicit none

  type, extends(oq_integrand) :: constant
    complex(dp) :: value
  contains
    procedure :: at => constant_at
  end type constant

contains

  complex(dp) function constant_at(self, x)
    class(constant), intent(in) :: self
    real(dp), intent(in) :: x
    constant_at = self%value
  end function constant_at

  real(dp) function ramp(x)
    real(dp), intent(in) :: x
    ramp = x
  end function ramp

  complex(dp) function turned_ramp(x)
    real(dp), intent(in) :: x
    turned_ramp = i * x
  end function turned_ramp

  ! The transform of x over [0, 1].
  elemental complex(dp) function of_ramp(w)
    real(dp), intent(in) :: w
    of_ramp = (exp(i * w) * (1 - i * w) - 1) / w**2
  end function of_ramp
end module pulses

program spectra
  use, intrinsic :: ieee_arithmetic, only: ieee_is_nan
  use pulses
  implicit none
  integer, parameter :: n = 64
  real(dp), parameter :: zero = 0, unit = 1
  type(oq_spectrum) :: spectrum
  real(dp) :: omega(n), errors(n), x(21)
  complex(dp) :: values(n)
  character(300) :: message
  integer :: status, statuses(4), j

  omega = [(1 + 2.5_dp * j, j = 0, n - 1)]
  x = [(j / 20.0_dp, j = 0, 20)]

  status = oq_spectrum_from_function(ramp, zero, unit, spectrum, rel_tol=1e-12_dp)
  call expect(of_ramp(omega), 'a real function')
  status = oq_spectrum_from_function(turned_ramp, zero, unit, spectrum)
  call expect(i * of_ramp(omega), 'a complex function')
  status = oq_spectrum_from_function(constant(i), zero, unit, spectrum)
  call expect((exp(i * omega) - 1) / omega, 'an object')
  status = oq_spectrum_from_samples(x(::2), zero, unit, spectrum)
  call expect(of_ramp(omega), 'even real samples, with a stride')
  status = oq_spectrum_from_samples(i * x, zero, unit, spectrum, order=6)
  call expect(i * of_ramp(omega), 'even complex samples')
  status = oq_spectrum_from_samples(x**2, x**2, spectrum, order=2)
  call expect(of_ramp(omega), 'uneven real samples')
  status = oq_spectrum_from_samples(x**2, i * x**2, spectrum, threads=1)
  call expect(i * of_ramp(omega), 'uneven complex samples')

  status = oq_spectrum_from_samples(x, x(2:), spectrum, message=message)
  call check(status == OQ_INVALID_ARGUMENT .and. message == 'x has size 21, not 20', 'the size of x')
  status = oq_spectrum_from_samples(x, zero, unit, spectrum, order=3, message=message)
  call check(status == OQ_INVALID_ARGUMENT .and. index(message, 'order') > 0, 'a stray order')

  status = oq_spectrum_from_function(ramp, zero, unit, spectrum)
  !$omp parallel do num_threads(4)
  do j = 1, 4
    statuses(j) = oq_spectrum_at(spectrum, omega(j::4), values(j::4))
  end do
  call check(all(statuses == OQ_OK) .and. all(abs(values - of_ramp(omega)) < 1e-10_dp), 'sections, under OpenMP')
  status = oq_spectrum_at(spectrum, omega, values(2:), message=message)
  call check(status == OQ_INVALID_ARGUMENT .and. all(ieee_is_nan(real(values(2:)))), 'the size of values')
  status = oq_spectrum_grid(spectrum, unit, unit, values, errors(2:))
  call check(status == OQ_INVALID_ARGUMENT, 'the size of errors')

  call oq_spectrum_free(spectrum)
  call oq_spectrum_free(spectrum)
  call check(oq_spectrum_at(spectrum, omega, values) == OQ_INVALID_ARGUMENT, 'a freed spectrum')
  call checks_done()

contains

  subroutine expect(exact, what)
    complex(dp), intent(in) :: exact(:)
    character(*), intent(in) :: what
    call check(status == OQ_OK, what)
    errors = -1
    status = oq_spectrum_at(spectrum, omega, values, errors)
    call check(status == OQ_OK .and. all(abs(values - exact) < 1e-10_dp .and. errors >= 0), what // ', at')
    values = 0
    status = oq_spectrum_grid(spectrum, unit, 2.5_dp, values)
    call check(status == OQ_OK .and. all(abs(values - exact) < 1e-10_dp), what // ', grid')
    call oq_spectrum_free(spectrum)
  end subroutine expect
end program spectra
