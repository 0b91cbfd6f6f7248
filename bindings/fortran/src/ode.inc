! ---- Damped and complex differential equations ----

recursive function damped_real(p, q, t0, initial, t, y, dy, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  procedure(real_function), optional :: p
  procedure(real_function) :: q
  include 'damped_arguments.inc'
  if (present(p)) damping = oq_function_of(p)
  status = damped_adapted(damping, oq_function_of(q), t0, initial, t, given%options, y, dy, message)
end function damped_real

recursive function damped_complex(p, q, t0, initial, t, y, dy, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  procedure(complex_function), optional :: p
  procedure(complex_function) :: q
  include 'damped_arguments.inc'
  if (present(p)) damping = oq_function_of(p)
  status = damped_adapted(damping, oq_function_of(q), t0, initial, t, given%options, y, dy, message)
end function damped_complex

recursive function damped_real_p(p, q, t0, initial, t, y, dy, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  procedure(real_function) :: p
  procedure(complex_function) :: q
  include 'damped_arguments.inc'
  damping = oq_function_of(p)
  status = damped_adapted(damping, oq_function_of(q), t0, initial, t, given%options, y, dy, message)
end function damped_real_p

recursive function damped_real_q(p, q, t0, initial, t, y, dy, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  procedure(complex_function) :: p
  procedure(real_function) :: q
  include 'damped_arguments.inc'
  damping = oq_function_of(p)
  status = damped_adapted(damping, oq_function_of(q), t0, initial, t, given%options, y, dy, message)
end function damped_real_q

recursive function damped_object(p, q, t0, initial, t, y, dy, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  class(oq_integrand), intent(in), target, optional :: p
  class(oq_integrand), intent(in), target :: q
  type(oq_link), target :: p_link, q_link
  include 'damped_arguments.inc'
  if (present(p)) damping = oq_function_of(p, p_link)
  status = damped_adapted(damping, oq_function_of(q, q_link), t0, initial, t, given%options, y, dy, message)
end function damped_object

recursive integer(c_int32_t) function damped_adapted(p, q, t0, initial, t, options, y, dy, message) result(status)
  type(oq_function), intent(in), optional :: p
  type(oq_function), intent(in) :: q
  real(c_double), intent(in) :: t0, t(:)
  complex(c_double_complex), intent(in) :: initial(2)
  type(oq_options), intent(in) :: options
  complex(c_double_complex), intent(out) :: y(:)
  complex(c_double_complex), intent(out), optional :: dy(:)
  character(*), intent(out), optional :: message
  integer(c_size_t) :: n
  n = size(t, kind=c_size_t)
  status = OQ_OK
  call check_size('y', y, n, status, message)
  call check_size('dy', dy, n, status, message)
  if (status == OQ_OK) then
    status = reported(oq_ode_solve_complex(p, q, t0, initial, n, t, options, y, dy), message)
  else
    y = complex_nan()
    if (present(dy)) dy = complex_nan()
  end if
end function damped_adapted
