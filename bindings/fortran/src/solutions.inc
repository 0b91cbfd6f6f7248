! ---- Solutions of Dirichlet problems. Curves count from 1. ----

recursive integer(c_int32_t) function solution_at(solution, z, u, ux, uy, message) result(status)
  type(oq_solution), intent(in) :: solution
  complex(c_double_complex), intent(in) :: z(:)
  complex(c_double_complex), intent(out) :: u(:)
  complex(c_double_complex), intent(out), optional :: ux(:), uy(:)
  character(*), intent(out), optional :: message
  integer(c_size_t) :: n
  n = size(z, kind=c_size_t)
  status = OQ_OK
  call check_size('u', u, n, status, message)
  call check_size('ux', ux, n, status, message)
  call check_size('uy', uy, n, status, message)
  if (status == OQ_OK) then
    status = reported(oq_solution_at(solution%handle, n, z, u, ux, uy), message)
  else
    u = complex_nan()
    if (present(ux)) ux = complex_nan()
    if (present(uy)) uy = complex_nan()
  end if
end function solution_at

recursive integer(c_int32_t) function solution_at_infinity(solution, value, message) result(status)
  type(oq_solution), intent(in) :: solution
  complex(c_double_complex), intent(out) :: value
  character(*), intent(out), optional :: message
  status = reported(oq_solution_at_infinity(solution%handle, value), message)
end function solution_at_infinity

recursive integer(c_int32_t) function solution_density(solution, curve, t, density, message) result(status)
  type(oq_solution), intent(in) :: solution
  integer, intent(in) :: curve
  real(c_double), intent(in) :: t(:)
  complex(c_double_complex), intent(out) :: density(:)
  character(*), intent(out), optional :: message
  status = OQ_OK
  call check_size('density', density, size(t, kind=c_size_t), status, message)
  if (status == OQ_OK) then
    status = reported(oq_solution_density(solution%handle, int(curve - 1, c_size_t), &
        size(t, kind=c_size_t), t, density), message)
  else
    density = complex_nan()
  end if
end function solution_density

recursive integer(c_int32_t) function solution_charge(solution, curve, charge, message) result(status)
  type(oq_solution), intent(in) :: solution
  integer, intent(in) :: curve
  complex(c_double_complex), intent(out) :: charge
  character(*), intent(out), optional :: message
  status = reported(oq_solution_charge(solution%handle, int(curve - 1, c_size_t), charge), message)
end function solution_charge

recursive integer(c_int32_t) function solution_end_coefficients(solution, curve, coefficients, message) result(status)
  type(oq_solution), intent(in) :: solution
  integer, intent(in) :: curve
  complex(c_double_complex), intent(out) :: coefficients(2)
  character(*), intent(out), optional :: message
  status = reported(oq_solution_end_coefficients(solution%handle, int(curve - 1, c_size_t), coefficients), message)
end function solution_end_coefficients

recursive integer(c_int32_t) function solution_far_field(solution, angles, values, message) result(status)
  type(oq_solution), intent(in) :: solution
  real(c_double), intent(in) :: angles(:)
  complex(c_double_complex), intent(out) :: values(:)
  character(*), intent(out), optional :: message
  status = OQ_OK
  call check_size('values', values, size(angles, kind=c_size_t), status, message)
  if (status == OQ_OK) then
    status = reported(oq_solution_far_field(solution%handle, size(angles, kind=c_size_t), angles, values), message)
  else
    values = complex_nan()
  end if
end function solution_far_field

recursive integer(c_int32_t) function solution_error(solution, error, message) result(status)
  type(oq_solution), intent(in) :: solution
  real(c_double), intent(out) :: error
  character(*), intent(out), optional :: message
  status = reported(oq_solution_error(solution%handle, error), message)
end function solution_error

recursive integer(c_int32_t) function solution_unknowns(solution, unknowns, message) result(status)
  type(oq_solution), intent(in) :: solution
  integer, intent(out) :: unknowns
  character(*), intent(out), optional :: message
  integer(c_size_t) :: count
  status = reported(oq_solution_unknowns(solution%handle, count), message)
  unknowns = int(count)
end function solution_unknowns

recursive integer(c_int32_t) function solution_iterations(solution, iterations, message) result(status)
  type(oq_solution), intent(in) :: solution
  integer, intent(out) :: iterations
  character(*), intent(out), optional :: message
  integer(c_size_t) :: count
  status = reported(oq_solution_iterations(solution%handle, count), message)
  iterations = int(count)
end function solution_iterations

recursive subroutine solution_free(solution)
  type(oq_solution), intent(inout) :: solution
  call oq_solution_free(solution%handle)
  solution%handle = c_null_ptr
end subroutine solution_free
