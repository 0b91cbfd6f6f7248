! Fields among walls and materials, with exact solutions.
module edge_loads
  use checks
  use oscquad
  implicit none

  ! What du/dn + alpha u is, where u = x.
  type, extends(oq_edge_data) :: robin_data
    real(dp) :: alpha
  contains
    procedure :: at => robin_data_at
  end type robin_data

contains

  complex(dp) function robin_data_at(self, edge, t, z, normal)
    class(robin_data), intent(in) :: self
    integer, intent(in) :: edge
    real(dp), intent(in) :: t
    complex(dp), intent(in) :: z, normal
    robin_data_at = real(normal + self%alpha * z)
  end function robin_data_at

  complex(dp) function edge_number(edge, t, z, normal)
    integer, intent(in) :: edge
    real(dp), intent(in) :: t
    complex(dp), intent(in) :: z, normal
    edge_number = edge
  end function edge_number

  complex(dp) function unit_circle(t)
    real(dp), intent(in) :: t
    unit_circle = exp(i * t)
  end function unit_circle
end module edge_loads

program edges_test
  use edge_loads
  implicit none
  complex(dp), parameter :: zero = 0, one = 1
  complex(dp), target :: sides(2, 5)
  type(oq_curve), target :: rim
  type(oq_edge) :: edges(5)
  type(oq_boundary) :: boundary
  type(oq_solution) :: solution
  complex(dp) :: matrix(2, 2), u(1), dudn(1)
  real(dp) :: error
  character(200) :: message
  integer :: j
  integer, parameter :: conditions(5) = [OQ_DIRICHLET, OQ_DIRICHLET, OQ_NEUMANN, OQ_NEUMANN, OQ_INTERFACE]

  ! A capacitor of two layers.
  sides = reshape([zero, 2 * one, i, 2 + i, zero, i, 2 * one, 2 + i, i / 2, 2 + i / 2], shape(sides))
  do j = 1, 5
    edges(j) = oq_edge_of(sides(:, j), conditions(j))
  end do
  call check(oq_boundary_from_edges(edges, [oq_region(1 + i / 4, epsilon=3), oq_region(1 + 3 * i / 4)], boundary, &
      rel_tol=1e-8_dp) == OQ_OK, 'from edges')
  call check(oq_boundary_capacitance(boundary, [1, 2], matrix, error) == OQ_OK, 'capacitance')
  call check(all(abs(matrix - reshape([3, -3, -3, 3], [2, 2])) <= error) .and. error < 1e-7_dp, 'its entries')
  call check(oq_boundary_capacitance(boundary, [1], matrix) == OQ_INVALID_ARGUMENT, 'a matrix of the wrong shape')
  call check(oq_boundary_solve_load(boundary, solution, constants=[one], message=message) == OQ_INVALID_ARGUMENT, &
      'too few constants')
  call check(message == 'constants has size 1, not 5', message)
  call check(oq_boundary_solve_load(boundary, solution, constants=[-one, -one, -3 * one, -4 * one, zero], &
      data=edge_number) == OQ_OK, 'constants and data')
  call check(oq_solution_trace(solution, 5, 1, [0.2_dp], u, dudn) == OQ_OK, 'trace')
  call check(abs(u(1) - 0.25_dp) + abs(dudn(1) + 1.5_dp) < 1e-7_dp, 'its values')
  call oq_solution_free(solution)
  call oq_boundary_free(boundary)

  rim = oq_curve_of(unit_circle, .true.)
  call check(oq_boundary_from_edges([oq_edge_of(rim, OQ_ROBIN, alpha=2 * one)], [oq_region(zero)], boundary) == OQ_OK, &
      'a curve')
  call check(oq_boundary_solve_load(boundary, solution, data_object=robin_data(2.0_dp), sources=[zero], &
      strengths=[2 * pi * one]) == OQ_OK, 'an object and a source')
  call check(oq_solution_at(solution, [one / 2], u) == OQ_OK, 'at')
  call check(abs(u(1) - 1 - log(2.0_dp)) < 1e-9_dp, 'its value')
  call oq_solution_free(solution)
  call check(oq_boundary_solve_load(boundary, solution, incident=one, message=message) == OQ_INVALID_ARGUMENT, &
      'no unbounded region')
  call oq_boundary_free(boundary)
  call checks_done()
end program edges_test
