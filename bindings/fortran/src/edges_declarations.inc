! ---- Fields among walls and materials ----

public :: oq_edge_of

! Data that carry their own parameters extend this, and provide `at`.
type, abstract, public :: oq_edge_data
contains
  procedure(edge_data_at), deferred :: at
end type oq_edge_data

! Gives such an object an address that C can hold.
type :: edge_data_link
  class(oq_edge_data), pointer :: data => null()
end type edge_data_link

abstract interface
  ! The value at the point z = z(t) of an edge, on the face with this normal. Edges count from 1.
  complex(c_double_complex) function edge_data_function(edge, t, z, normal)
    import
    integer, intent(in) :: edge
    real(c_double), intent(in) :: t
    complex(c_double_complex), intent(in) :: z, normal
  end function edge_data_function

  complex(c_double_complex) function edge_data_at(self, edge, t, z, normal)
    import
    class(oq_edge_data), intent(in) :: self
    integer, intent(in) :: edge
    real(c_double), intent(in) :: t
    complex(c_double_complex), intent(in) :: z, normal
  end function edge_data_at
end interface

interface oq_edge_of
  procedure :: edge_of_points, edge_of_curve
end interface

interface oq_boundary_from_edges
  procedure :: oq_boundary_from_edges, boundary_from_edges
end interface

interface oq_boundary_solve_load
  procedure :: oq_boundary_solve_load, solve_load
end interface

interface oq_boundary_capacitance
  procedure :: oq_boundary_capacitance, boundary_capacitance
end interface

interface oq_solution_trace
  procedure :: oq_solution_trace, solution_trace
end interface
