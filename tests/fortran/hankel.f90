! Bessel kernels: one integral, and many from a spectrum.
module decays
  use checks
  use oscquad
  implicit none

  type, extends(oq_integrand) :: decay
    real(dp) :: rate
  contains
    procedure :: at => decay_at
  end type decay

contains

  complex(dp) function decay_at(self, x)
    class(decay), intent(in) :: self
    real(dp), intent(in) :: x
    decay_at = exp(-self%rate * x)
  end function decay_at

  real(dp) function real_decay(x)
    real(dp), intent(in) :: x
    real_decay = exp(-4 * x)
  end function real_decay

  complex(dp) function turned_decay(x)
    real(dp), intent(in) :: x
    turned_decay = i * exp(-4 * x)
  end function turned_decay
end module decays

program hankel
  use, intrinsic :: ieee_arithmetic
  use decays
  implicit none
  real(dp), parameter :: omega(3) = [0.0_dp, 3.0_dp, 1e6_dp]
  type(oq_result) :: r
  type(oq_spectrum) :: spectrum
  complex(dp) :: values(3)
  real(dp) :: infinity, errors(3)
  character(200) :: message
  integer :: status

  infinity = ieee_value(1.0_dp, ieee_positive_inf)
  status = oq_hankel(real_decay, 0.0_dp, infinity, 3.0_dp, OQ_BESSEL_J, 0.0_dp, r)
  call check(status == OQ_OK .and. abs(r%value - 0.2_dp) < 1e-10_dp, 'a real amplitude')
  status = oq_hankel(turned_decay, 0.0_dp, infinity, 3.0_dp, OQ_BESSEL_J, 2.0_dp, r, rel_tol=1e-12_dp)
  call check(status == OQ_OK .and. abs(r%value - i / 45) < 1e-13_dp, 'a complex amplitude')
  status = oq_hankel(decay(3.0_dp), 0.0_dp, infinity, 3.0_dp, OQ_BESSEL_SPHERICAL, 0.0_dp, r)
  call check(status == OQ_OK .and. abs(r%value - pi / 12) < 1e-10_dp, 'an object, and a spherical kernel')
  status = oq_hankel(real_decay, 0.0_dp, 1.0_dp, 3.0_dp, OQ_BESSEL_SPHERICAL, 0.5_dp, r, message=message)
  call check(status == OQ_INVALID_ARGUMENT .and. index(message, 'order') > 0, 'an order that is not whole')

  call check(oq_spectrum_from_function(real_decay, 0.0_dp, infinity, spectrum) == OQ_OK, 'a spectrum')
  status = oq_spectrum_hankel(spectrum, OQ_BESSEL_J, 0.0_dp, omega, values, errors)
  call check(status == OQ_OK .and. all(abs(values - 1 / hypot(omega, 4.0_dp)) <= errors), 'its transform')
  call check(all(errors < 1e-10_dp), 'its errors')
  status = oq_spectrum_hankel(spectrum, OQ_BESSEL_J, 0.0_dp, omega, values(:2), message=message)
  call check(status == OQ_INVALID_ARGUMENT .and. index(message, 'values') > 0, 'too few values')
  call oq_spectrum_free(spectrum)
  call checks_done()
end program hankel
