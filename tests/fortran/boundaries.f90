! Dirichlet problems with exact solutions.
module shapes
  use checks
  use oscquad
  implicit none

  type, extends(oq_integrand) :: circle
    real(dp) :: radius
  contains
    procedure :: at => circle_at
  end type circle

  ! A plane wave along x.
  type, extends(oq_boundary_data) :: wave
    real(dp) :: k
  contains
    procedure :: at => wave_at
  end type wave

contains

  complex(dp) function circle_at(self, x)
    class(circle), intent(in) :: self
    real(dp), intent(in) :: x
    circle_at = self%radius * exp(i * x)
  end function circle_at

  complex(dp) function wave_at(self, curve, t, z)
    class(wave), intent(in) :: self
    integer, intent(in) :: curve
    real(dp), intent(in) :: t
    complex(dp), intent(in) :: z
    wave_at = exp(i * self%k * z%re)
  end function wave_at

  complex(dp) function slit(t)
    real(dp), intent(in) :: t
    slit = 2 * t
  end function slit

  ! A square of side sqrt(2), with a corner at each multiple of pi/2.
  complex(dp) function diamond(t)
    real(dp), intent(in) :: t
    diamond = exp(i * t) / (abs(cos(t)) + abs(sin(t)))
  end function diamond

  complex(dp) function curve_number(curve, t, z)
    integer, intent(in) :: curve
    real(dp), intent(in) :: t
    complex(dp), intent(in) :: z
    curve_number = curve
  end function curve_number

  complex(dp) function abscissa(curve, t, z)
    integer, intent(in) :: curve
    real(dp), intent(in) :: t
    complex(dp), intent(in) :: z
    abscissa = z%re
  end function abscissa

  logical function cancel(stage, fraction)
    character(*), intent(in) :: stage
    real(dp), intent(in) :: fraction
    cancel = .not. (len(stage) > 0 .and. fraction >= 0)
  end function cancel
end module shapes

program boundaries
  use shapes
  implicit none
  type(circle), target :: inner, outer
  type(oq_link), target :: links(2)
  real(dp), target :: corners(4)
  type(oq_curve) :: ring(2)
  type(oq_boundary) :: boundary
  type(oq_solution) :: solution
  complex(dp) :: z(2), u(2), ux(2), uy(2)
  real(dp) :: capacity
  character(300) :: message
  integer :: status

  inner%radius = 1
  outer%radius = 2
  ring = [oq_curve_of(oq_function_of(inner, links(1)), .true.), oq_curve_of(oq_function_of(outer, links(2)), .true.)]
  call check(oq_boundary_new(ring, boundary) == OQ_OK, 'a ring')
  call check(oq_boundary_solve(boundary, curve_number, solution) == OQ_OK, 'a function as data')
  call oq_boundary_free(boundary)
  z = [1.5_dp + 0 * i, 1.2_dp * i]
  status = oq_solution_at(solution, z, u, ux, uy)
  call check(status == OQ_OK .and. all(abs(u - 1 - log(abs(z)) / log(2.0_dp)) < 1e-9_dp), 'curves count from 1')
  call check(all(abs(ux - i * uy - 1 / (z * log(2.0_dp))) < 1e-8_dp), 'the gradient')
  call ring_accessors()
  status = oq_solution_at(solution, z, u, uy=uy(:1), message=message)
  call check(status == OQ_INVALID_ARGUMENT .and. message == 'uy has size 1, not 2', 'sizes')
  call oq_solution_free(solution)

  call check(oq_boundary_new(ring(1:1), boundary, k=(2.0_dp, 0), rel_tol=1e-9_dp) == OQ_OK, 'Helmholtz')
  call check(oq_boundary_solve(boundary, wave(k=2), solution) == OQ_OK, 'an object as data')
  z = z / 2
  status = oq_solution_at(solution, z, u)
  call check(status == OQ_OK .and. all(abs(u - exp(2 * i * real(z))) < 1e-8_dp), 'a wave inside a circle')
  status = oq_solution_far_field(solution, [0.7_dp, 2.0_dp], u)
  z = 1e8_dp * exp(i * [0.7_dp, 2.0_dp])
  if (status == OQ_OK) status = oq_solution_at(solution, z, ux)
  call check(status == OQ_OK .and. all(abs(u - ux * exp(-2e8_dp * i) * 1e4_dp) < 1e-5_dp), 'the far field')
  call oq_solution_free(solution)
  call oq_boundary_free(boundary)

  call crack()
  call expect_capacity(oq_curve_of(slit, closed=.false.), 1.0_dp, 'an arc')
  corners = [0, 1, 2, 3] * pi / 2
  call expect_capacity(oq_curve_of(diamond, .true., corners), sqrt(2.0_dp) * gamma(0.25_dp)**2 / (4 * pi**1.5_dp), 'corners')

  status = oq_boundary_new(ring, boundary, progress=cancel)
  if (status == OQ_OK) status = oq_boundary_solve(boundary, curve_number, solution)
  call check(status == OQ_ABORTED, 'progress can cancel')
  call oq_boundary_free(boundary)
  call checks_done()

contains

  ! The field is 1 + log2(r) between the circles, and constant elsewhere.
  subroutine ring_accessors()
    real(dp) :: error
    integer :: count
    status = oq_solution_charge(solution, 2, u(1))
    call check(status == OQ_OK .and. abs(u(1) - 2 * pi / log(2.0_dp)) < 1e-8_dp, 'the charge')
    status = oq_solution_density(solution, 1, [1.0_dp, 2.0_dp], u)
    call check(status == OQ_OK .and. all(abs(u + 1 / log(2.0_dp)) < 1e-8_dp), 'the density')
    status = oq_solution_at_infinity(solution, u(1))
    call check(status == OQ_OK .and. abs(u(1) - 2) < 1e-9_dp, 'the value at infinity')
    status = oq_solution_error(solution, error)
    call check(status == OQ_OK .and. error < 1e-9_dp, 'the error')
    status = oq_solution_unknowns(solution, count)
    call check(status == OQ_OK .and. count > 0, 'the unknowns')
    call check(oq_solution_iterations(solution, count) == OQ_OK, 'the iterations')
    call check(oq_solution_charge(solution, 0, u(1)) == OQ_INVALID_ARGUMENT, 'there is no curve 0')
  end subroutine ring_accessors

  ! With u = x on [-2, 2], the density is 2x / sqrt(4 - x^2).
  subroutine crack()
    status = oq_boundary_new([oq_curve_of(slit, closed=.false.)], boundary)
    if (status == OQ_OK) status = oq_boundary_solve(boundary, abscissa, solution)
    if (status == OQ_OK) status = oq_solution_end_coefficients(solution, 1, u)
    call check(status == OQ_OK .and. all(abs(u - [-2, 2]) < 1e-8_dp), 'the end coefficients')
    call oq_solution_free(solution)
    call oq_boundary_free(boundary)
  end subroutine crack

  subroutine expect_capacity(curve, exact, what)
    type(oq_curve), intent(in) :: curve
    real(dp), intent(in) :: exact
    character(*), intent(in) :: what
    call check(oq_boundary_new([curve], boundary, rel_tol=1e-7_dp) == OQ_OK, what)
    status = oq_boundary_capacity(boundary, capacity)
    call check(status == OQ_OK .and. abs(capacity - exact) < 1e-6_dp, what // ', capacity')
    call oq_boundary_free(boundary)
  end subroutine expect_capacity
end program boundaries
