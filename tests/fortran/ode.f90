! oq_ode_solve_complex, with each kind of coefficient.
module coefficients
  use checks
  use oscquad
  implicit none

  type, extends(oq_integrand) :: constant
    complex(dp) :: value
  contains
    procedure :: at
  end type constant

contains

  complex(dp) function at(self, x)
    class(constant), intent(in) :: self
    real(dp), intent(in) :: x
    at = self%value
  end function at

  real(dp) function reciprocal(t)
    real(dp), intent(in) :: t
    reciprocal = 1 / t
  end function reciprocal

  real(dp) function hundred(t)
    real(dp), intent(in) :: t
    hundred = 100
  end function hundred

  complex(dp) function lossy(t)
    real(dp), intent(in) :: t
    lossy = (10 + i)**2
  end function lossy

  real(dp) function spherical(t)
    real(dp), intent(in) :: t
    spherical = 2 / t
  end function spherical

  complex(dp) function rotation(t)
    real(dp), intent(in) :: t
    rotation = -15 * i
  end function rotation
end module coefficients

program ode
  use coefficients
  implicit none
  real(dp), parameter :: zero = 0, t(3) = [0.5_dp, 2.0_dp, 9.0_dp]
  complex(dp), parameter :: one = 1, at_rest(2) = [one, 0 * one], k = 10 + i
  complex(dp) :: y(3), dy(3)
  character(200) :: message
  integer :: status

  status = oq_ode_solve_complex(reciprocal, hundred, zero, at_rest, t, y, dy)
  call check(status == OQ_OK .and. all(abs(y - bessel_j0(10 * t)) < 1e-11_dp), 'J0')
  call check(all(abs(dy + 10 * bessel_j1(10 * t)) < 1e-10_dp), 'the slope of J0')
  status = oq_ode_solve_complex(q=lossy, t0=zero, initial=at_rest, t=t, y=y, rel_tol=1e-11_dp)
  call check(status == OQ_OK .and. all(abs(y / cos(k * t) - 1) < 1e-10_dp), 'no damping')
  status = oq_ode_solve_complex(spherical, lossy, zero, at_rest, t, y)
  call check(status == OQ_OK .and. all(abs(y * k * t / sin(k * t) - 1) < 1e-9_dp), 'a real p and a complex q')
  status = oq_ode_solve_complex(rotation, hundred, zero, [one, 20 * i], t, y)
  call check(status == OQ_OK .and. all(abs(y - exp(20 * i * t)) < 1e-10_dp), 'a complex p and a real q')
  status = oq_ode_solve_complex(constant(3), constant(2), zero, [one, -one], t, y)
  call check(status == OQ_OK .and. all(abs(y * exp(t) - 1) < 1e-10_dp), 'objects')
  status = oq_ode_solve_complex(reciprocal, hundred, zero, at_rest, t, y(:2), message=message)
  call check(status == OQ_INVALID_ARGUMENT .and. index(message, 'y has size 2') > 0, 'a short y')
  status = oq_ode_solve_complex(reciprocal, hundred, zero, [one, one], t, y)
  call check(status == OQ_SINGULAR .and. all(y /= y), 'no solution')
  call checks_done()
end program ode
