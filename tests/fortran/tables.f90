! Spectra of tables, and principal values.
module resonances
  use checks
  use oscquad
  implicit none

  type, extends(oq_integrand) :: resonance
    real(dp) :: width
  contains
    procedure :: at => resonance_at
  end type resonance

contains

  complex(dp) function resonance_at(self, x)
    class(resonance), intent(in) :: self
    real(dp), intent(in) :: x
    resonance_at = 1 / (x + i * self%width)
  end function resonance_at

  real(dp) function ramp(x)
    real(dp), intent(in) :: x
    ramp = x
  end function ramp

  complex(dp) function turned_ramp(x)
    real(dp), intent(in) :: x
    turned_ramp = i * x
  end function turned_ramp
end module resonances

program tables
  use, intrinsic :: ieee_arithmetic, only: ieee_is_nan, ieee_positive_inf, ieee_value
  use resonances
  implicit none
  integer, parameter :: n = 200, both = OQ_EXTEND_TO_ZERO + OQ_EXTEND_TO_INFINITY
  real(dp), parameter :: zero = 0, unit = 1
  type(oq_spectrum) :: spectrum
  type(oq_result) :: r
  real(dp) :: x(n), errors(n), inf
  complex(dp) :: values(n)
  character(300) :: message
  integer :: status, j

  inf = ieee_value(inf, ieee_positive_inf)
  x = [(10**(3 - 5 * real(j, dp) / (n - 1)), j = 0, n - 1)]

  status = oq_spectrum_from_table(x, 1 / sqrt(x), spectrum, extension=both)
  call check(status == OQ_OK, 'a real table in falling order')
  status = oq_spectrum_at(spectrum, x, values, errors)
  call check(all(abs(values - (1 + i) * sqrt(pi / 2 / x)) <= errors .and. errors < 1e-7_dp), 'its transform')
  status = oq_spectrum_principal_value(spectrum, -x, values, errors)
  call check(status == OQ_OK .and. all(abs(values - pi / sqrt(x)) <= errors .and. errors < 1e-7_dp), 'its principal values')
  status = oq_spectrum_principal_value(spectrum, x(:5), values, message=message)
  call check(status == OQ_INVALID_ARGUMENT .and. ieee_is_nan(real(values(1))), 'values of the wrong size')
  call oq_spectrum_free(spectrum)

  status = oq_spectrum_from_table(x(::2), i / sqrt(x(::2)), spectrum, sigma=1e-9_dp / sqrt(x(::2)), extension=both)
  if (status == OQ_OK) status = oq_spectrum_at(spectrum, [2.0_dp], values(:1))
  call check(status == OQ_OK .and. abs(values(1) - (i - 1) * sqrt(pi / 4)) < 1e-7_dp, 'a complex table, with strides')
  call oq_spectrum_free(spectrum)
  status = oq_spectrum_from_table(x, x, spectrum, sigma=x(2:), message=message)
  call check(status == OQ_INVALID_ARGUMENT .and. index(message, 'sigma') > 0, 'sigma of the wrong size')

  status = oq_principal_value(ramp, zero, unit, 0.25_dp, zero, r)
  call check(status == OQ_OK .and. abs(r%value - (1 + log(3.0_dp) / 4)) < 1e-12_dp, 'a real function')
  status = oq_principal_value(turned_ramp, -unit, unit, zero, 2.0_dp, r, kernel=OQ_COS, rel_tol=1e-12_dp)
  call check(status == OQ_OK .and. abs(r%value - i * sin(2.0_dp)) < 1e-12_dp, 'a complex function')
  status = oq_principal_value(resonance(0.1_dp), -inf, inf, unit, zero, r)
  call check(status == OQ_OK .and. abs(r%value - i * pi / (1 + 0.1_dp * i)) < 1e-9_dp, 'an object')
  status = oq_principal_value(ramp, zero, unit, unit, zero, r, message=message)
  call check(status == OQ_DIVERGENT .and. index(message, 'pole') > 0, 'a pole at an end')
  call checks_done()
end program tables
