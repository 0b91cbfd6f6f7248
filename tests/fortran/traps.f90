! make/test.mk compiles this with -ffpe-trap=invalid,zero,overflow. No call may trap, or raise a flag.
module trap_functions
  use checks
  implicit none
contains
  ! Far out, the cosh overflows.
  real(dp) function sech(x)
    real(dp), intent(in) :: x
    sech = 1 / cosh(x)
  end function sech

  real function decay(x)
    real, intent(in) :: x
    decay = exp(-x)
  end function decay

  complex(dp) function circle(t)
    real(dp), intent(in) :: t
    circle = 2 * exp(i * t)
  end function circle
end module trap_functions

program traps
  use, intrinsic :: ieee_exceptions
  use trap_functions
  use oscquad
  implicit none
  type(oq_result) :: r
  type(oq_spectrum) :: spectrum
  type(oq_boundary) :: boundary
  complex(dp) :: values(1)
  real(dp) :: capacity
  real :: c, s
  integer :: status(6)
  logical :: halting_before(5), halting_after(5), raised(5)

  call ieee_set_flag(ieee_all, .false.)
  call ieee_get_halting_mode(ieee_all, halting_before)
  status(1) = oq_fourier(sech, 0.0_dp, oq_infinity(), 2.0_dp, r, kernel=OQ_COS)
  status(2) = oq_spectrum_from_function(sech, 0.0_dp, oq_infinity(), spectrum)
  status(3) = oq_spectrum_at(spectrum, [0.0_dp], values)
  status(4) = oq_boundary_new([oq_curve_of(circle, .true.)], boundary)
  status(5) = oq_boundary_capacity(boundary, capacity)
  call dftint(decay, 0.0, 30.0, 3.0, c, s)
  call ieee_get_flag(ieee_all, raised)
  call ieee_get_halting_mode(ieee_all, halting_after)

  call check(all(status(:5) == OQ_OK), 'statuses')
  call check(.not. any(raised), 'no flag is raised')
  call check(all(halting_before .eqv. halting_after), 'the traps are as they were')
  call check(abs(r%value - pi / 2 / cosh(pi)) < 1e-10_dp, 'an integral')
  call check(abs(values(1) - pi / 2) < 1e-9_dp, 'a spectrum')
  call check(abs(capacity - 2) < 1e-9_dp, 'a capacity')
  call check(abs(cmplx(c, s) - (0.1, 0.3)) < 1e-6, 'dftint')
  status(6) = oq_spectrum_at(spectrum, [0.0_dp, 1.0_dp], values)
  call check(status(6) == OQ_INVALID_ARGUMENT, 'a refusal, which writes NaN')
  call oq_spectrum_free(spectrum)
  call oq_boundary_free(boundary)
  call checks_done()
end program traps
