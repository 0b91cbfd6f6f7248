! ---- Fields among walls and materials. Edges count from 1. ----

! The edge points to `points`, which must therefore be a variable with TARGET.
recursive type(oq_edge) function edge_of_points(points, condition, closed, smooth, alpha) result(edge)
  complex(c_double_complex), intent(in), contiguous, pointer :: points(:)
  integer(c_int32_t), intent(in) :: condition
  logical, intent(in), optional :: closed, smooth
  complex(c_double_complex), intent(in), optional :: alpha
  edge%condition = condition
  if (present(closed)) edge%closed = merge(1, 0, closed)
  if (present(smooth)) edge%smooth = merge(1, 0, smooth)
  if (present(alpha)) edge%alpha = alpha
  if (.not. associated(points)) return
  edge%n_points = size(points, kind=c_size_t)
  if (size(points) > 0) edge%points = c_loc(points)
end function edge_of_points

! So must `curve`.
recursive type(oq_edge) function edge_of_curve(curve, condition, alpha) result(edge)
  type(oq_curve), intent(in), pointer :: curve
  integer(c_int32_t), intent(in) :: condition
  complex(c_double_complex), intent(in), optional :: alpha
  edge%condition = condition
  if (present(alpha)) edge%alpha = alpha
  if (associated(curve)) edge%curve = c_loc(curve)
end function edge_of_curve

recursive function boundary_from_edges(edges, regions, boundary, progress, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  type(oq_edge), intent(in) :: edges(:)
  type(oq_region), intent(in) :: regions(:)
  type(oq_boundary), intent(out) :: boundary
  procedure(progress_function), optional :: progress
  include 'keywords.inc'
  if (present(progress)) then
    given%options%progress = c_funloc(call_progress)
    given%options%progress_ctx = context_of(c_funloc(progress))
  end if
  status = reported(oq_boundary_from_edges(size(edges, kind=c_size_t), edges, size(regions, kind=c_size_t), regions, &
      given%options, boundary%handle), message)
  boundary%n_edges = size(edges)
end function boundary_from_edges

! The data come from the function `data`, or from the object `data_object`.
recursive integer(c_int32_t) function solve_load(boundary, solution, constants, data, data_object, &
    incident, angle, sources, strengths, message) result(status)
  type(oq_boundary), intent(inout) :: boundary
  type(oq_solution), intent(out) :: solution
  complex(c_double_complex), intent(in), optional :: constants(:), incident, sources(:), strengths(:)
  procedure(edge_data_function), optional :: data
  class(oq_edge_data), intent(in), target, optional :: data_object
  real(c_double), intent(in), optional :: angle
  character(*), intent(out), optional :: message
  complex(c_double_complex), allocatable, target :: own_constants(:), own_sources(:), own_strengths(:)
  type(edge_data_link), target :: link
  type(oq_load) :: load
  status = OQ_OK
  if (present(sources)) load%n_sources = size(sources, kind=c_size_t)
  if (boundary%n_edges > 0) call check_size('constants', constants, int(boundary%n_edges, c_size_t), status, message)
  call check_size('strengths', strengths, load%n_sources, status, message)
  if (present(data) .and. present(data_object)) then
    status = OQ_INVALID_ARGUMENT
    if (present(message)) message = 'data and data_object are both given: choose one'
  end if
  if (status /= OQ_OK) return
  call copy_for_c(constants, own_constants, load%constants)
  call copy_for_c(sources, own_sources, load%sources)
  call copy_for_c(strengths, own_strengths, load%strengths)
  if (present(incident)) load%incident = incident
  if (present(angle)) load%angle = angle
  if (present(data)) then
    load%data = c_funloc(call_edge_data)
    load%ctx = context_of(c_funloc(data))
  else if (present(data_object)) then
    link%data => data_object
    load%data = c_funloc(call_edge_data_object)
    load%ctx = c_loc(link)
  end if
  status = reported(oq_boundary_solve_load(boundary%handle, load, solution%handle), message)
end function solve_load

! Sets `address` to that of a contiguous copy of `values`, if there are any.
recursive subroutine copy_for_c(values, copy, address)
  complex(c_double_complex), intent(in), optional :: values(:)
  complex(c_double_complex), allocatable, target, intent(out) :: copy(:)
  type(c_ptr), intent(out) :: address
  address = c_null_ptr
  if (.not. present(values)) return
  allocate (copy, source=values)
  if (size(copy) > 0) address = c_loc(copy)
end subroutine copy_for_c

! matrix(i, j) is the charge on edges(i) with edges(j) at 1.
recursive integer(c_int32_t) function boundary_capacitance(boundary, edges, matrix, error, message) result(status)
  type(oq_boundary), intent(inout) :: boundary
  integer, intent(in) :: edges(:)
  complex(c_double_complex), intent(out) :: matrix(:, :)
  real(c_double), intent(out), optional :: error
  character(*), intent(out), optional :: message
  complex(c_double_complex), allocatable :: by_rows(:)
  if (any(shape(matrix) /= size(edges))) then
    status = OQ_INVALID_ARGUMENT
    if (present(message)) message = 'matrix must have a row and a column for each of edges'
    if (present(error)) error = nan()
    matrix = complex_nan()
    return
  end if
  allocate (by_rows(size(matrix)))
  status = reported(oq_boundary_capacitance(boundary%handle, size(edges, kind=c_size_t), int(edges - 1, c_size_t), &
      by_rows, error), message)
  matrix = reshape(by_rows, shape(matrix), order=[2, 1])
end function boundary_capacitance

! `side` is 1 for the field to the left as t increases, and -1 for the right.
recursive integer(c_int32_t) function solution_trace(solution, edge, side, t, u, dudn, message) result(status)
  type(oq_solution), intent(in) :: solution
  integer, intent(in) :: edge, side
  real(c_double), intent(in) :: t(:)
  complex(c_double_complex), intent(out), optional :: u(:), dudn(:)
  character(*), intent(out), optional :: message
  integer(c_size_t) :: n
  n = size(t, kind=c_size_t)
  status = OQ_OK
  call check_size('u', u, n, status, message)
  call check_size('dudn', dudn, n, status, message)
  if (status == OQ_OK) then
    status = reported(oq_solution_trace(solution%handle, int(edge - 1, c_size_t), int(side, c_int32_t), n, t, u, dudn), &
        message)
  else
    if (present(u)) u = complex_nan()
    if (present(dudn)) dudn = complex_nan()
  end if
end function solution_trace

recursive integer(c_int32_t) function call_edge_data(edge, n, t, z, normal, value, ctx) bind(C, name='')
  integer(c_size_t), value :: edge, n
  real(c_double), intent(in) :: t(n)
  complex(c_double_complex), intent(in) :: z(n), normal(n)
  complex(c_double_complex), intent(out) :: value(n)
  type(c_ptr), value :: ctx
  procedure(edge_data_function), pointer :: f
  integer(c_size_t) :: j
  call c_f_procpointer(transfer(ctx, c_null_funptr), f)
  do j = 1, n
    value(j) = f(int(edge) + 1, t(j), z(j), normal(j))
  end do
  call_edge_data = 0
end function call_edge_data

recursive integer(c_int32_t) function call_edge_data_object(edge, n, t, z, normal, value, ctx) bind(C, name='')
  integer(c_size_t), value :: edge, n
  real(c_double), intent(in) :: t(n)
  complex(c_double_complex), intent(in) :: z(n), normal(n)
  complex(c_double_complex), intent(out) :: value(n)
  type(c_ptr), value :: ctx
  type(edge_data_link), pointer :: link
  integer(c_size_t) :: j
  call c_f_pointer(ctx, link)
  do j = 1, n
    value(j) = link%data%at(int(edge) + 1, t(j), z(j), normal(j))
  end do
  call_edge_data_object = 0
end function call_edge_data_object
