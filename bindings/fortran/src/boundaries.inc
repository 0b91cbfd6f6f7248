! ---- Dirichlet problems ----

! The curve points to `corners`, which must therefore be a variable with TARGET.
recursive type(oq_curve) function curve_of_function(position, closed, corners) result(curve)
  procedure(complex_function) :: position
  logical, intent(in) :: closed
  real(c_double), intent(in), contiguous, pointer, optional :: corners(:)
  curve = curve_of_adapted(oq_function_of(position), closed, corners)
end function curve_of_function

recursive type(oq_curve) function curve_of_adapted(position, closed, corners) result(curve)
  type(oq_function), intent(in) :: position
  logical, intent(in) :: closed
  real(c_double), intent(in), contiguous, pointer, optional :: corners(:)
  curve%position = position
  curve%closed = merge(1, 0, closed)
  if (.not. present(corners)) return
  if (.not. associated(corners)) return
  curve%n_corners = size(corners, kind=c_size_t)
  if (size(corners) > 0) curve%corners = c_loc(corners)
end function curve_of_adapted

! Without the wavenumber k, the equation is Laplace's.
recursive function boundary_new(curves, boundary, k, progress, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  type(oq_curve), intent(in) :: curves(:)
  type(oq_boundary), intent(out) :: boundary
  complex(c_double_complex), intent(in), optional :: k
  procedure(progress_function), optional :: progress
  complex(c_double_complex) :: wavenumber
  include 'keywords.inc'
  wavenumber = 0
  if (present(k)) wavenumber = k
  if (present(progress)) then
    given%options%progress = c_funloc(call_progress)
    given%options%progress_ctx = context_of(c_funloc(progress))
  end if
  status = reported(oq_boundary_new(curves, size(curves, kind=c_size_t), real(wavenumber), aimag(wavenumber), &
      given%options, boundary%handle), message)
  boundary%n_edges = size(curves)
end function boundary_new

recursive integer(c_int32_t) function solve_function(boundary, data, solution, message) result(status)
  type(oq_boundary), intent(inout) :: boundary
  procedure(data_function) :: data
  type(oq_solution), intent(out) :: solution
  character(*), intent(out), optional :: message
  type(oq_callback) :: adapted
  adapted = oq_data_of(data)
  status = reported(oq_boundary_solve(boundary%handle, adapted%data, adapted%ctx, solution%handle), message)
end function solve_function

recursive integer(c_int32_t) function solve_object(boundary, data, solution, message) result(status)
  type(oq_boundary), intent(inout) :: boundary
  class(oq_boundary_data), intent(in), target :: data
  type(oq_solution), intent(out) :: solution
  character(*), intent(out), optional :: message
  type(oq_link), target :: link
  type(oq_callback) :: adapted
  adapted = oq_data_of(data, link)
  status = reported(oq_boundary_solve(boundary%handle, adapted%data, adapted%ctx, solution%handle), message)
end function solve_object

recursive integer(c_int32_t) function boundary_capacity(boundary, capacity, message) result(status)
  type(oq_boundary), intent(inout) :: boundary
  real(c_double), intent(out) :: capacity
  character(*), intent(out), optional :: message
  status = reported(oq_boundary_capacity(boundary%handle, capacity), message)
end function boundary_capacity

recursive subroutine boundary_free(boundary)
  type(oq_boundary), intent(inout) :: boundary
  call oq_boundary_free(boundary%handle)
  boundary%handle = c_null_ptr
end subroutine boundary_free
