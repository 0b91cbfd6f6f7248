! ---- One integral, and y'' + g(t) y = 0 ----

recursive integer(c_int32_t) function kernel_or_exp(kernel)
  integer(c_int32_t), intent(in), optional :: kernel
  kernel_or_exp = OQ_EXP
  if (present(kernel)) kernel_or_exp = kernel
end function kernel_or_exp

recursive function fourier_real(f, a, b, omega, result, kernel, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  procedure(real_function) :: f
  include 'integral_arguments.inc'
  status = reported(oq_fourier(oq_function_of(f), a, b, omega, &
      kernel_or_exp(kernel), given%options, result), message)
end function fourier_real

recursive function fourier_complex(f, a, b, omega, result, kernel, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  procedure(complex_function) :: f
  include 'integral_arguments.inc'
  status = reported(oq_fourier(oq_function_of(f), a, b, omega, &
      kernel_or_exp(kernel), given%options, result), message)
end function fourier_complex

recursive function fourier_object(f, a, b, omega, result, kernel, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  class(oq_integrand), intent(in), target :: f
  type(oq_link), target :: link
  include 'integral_arguments.inc'
  status = reported(oq_fourier(oq_function_of(f, link), a, b, omega, &
      kernel_or_exp(kernel), given%options, result), message)
end function fourier_object

recursive function oscillatory_real(f, g, a, b, omega, result, kernel, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  procedure(real_function) :: f, g
  include 'integral_arguments.inc'
  status = reported(oq_oscillatory(oq_function_of(f), oq_function_of(g), a, b, omega, &
      kernel_or_exp(kernel), given%options, result), message)
end function oscillatory_real

recursive function oscillatory_complex(f, g, a, b, omega, result, kernel, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  procedure(complex_function) :: f
  procedure(real_function) :: g
  include 'integral_arguments.inc'
  status = reported(oq_oscillatory(oq_function_of(f), oq_function_of(g), a, b, omega, &
      kernel_or_exp(kernel), given%options, result), message)
end function oscillatory_complex

recursive function oscillatory_object(f, g, a, b, omega, result, kernel, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  class(oq_integrand), intent(in), target :: f, g
  type(oq_link), target :: f_link, g_link
  include 'integral_arguments.inc'
  status = reported(oq_oscillatory(oq_function_of(f, f_link), oq_function_of(g, g_link), a, b, omega, &
      kernel_or_exp(kernel), given%options, result), message)
end function oscillatory_object

recursive function ode_real(g, t0, y0, dy0, t, y, dy, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  procedure(real_function) :: g
  include 'ode_arguments.inc'
  status = ode_adapted(oq_function_of(g), t0, y0, dy0, t, given%options, y, dy, message)
end function ode_real

recursive function ode_object(g, t0, y0, dy0, t, y, dy, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  class(oq_integrand), intent(in), target :: g
  type(oq_link), target :: link
  include 'ode_arguments.inc'
  status = ode_adapted(oq_function_of(g, link), t0, y0, dy0, t, given%options, y, dy, message)
end function ode_object

recursive integer(c_int32_t) function ode_adapted(g, t0, y0, dy0, t, options, y, dy, message) result(status)
  type(oq_function), intent(in) :: g
  real(c_double), intent(in) :: t0, y0, dy0, t(:)
  type(oq_options), intent(in) :: options
  real(c_double), intent(out) :: y(:)
  real(c_double), intent(out), optional :: dy(:)
  character(*), intent(out), optional :: message
  integer(c_size_t) :: n
  n = size(t, kind=c_size_t)
  status = OQ_OK
  call check_size('y', y, n, status, message)
  call check_size('dy', dy, n, status, message)
  if (status == OQ_OK) then
    status = reported(oq_ode_solve(g, t0, y0, dy0, n, t, options, y, dy), message)
  else
    y = nan()
    if (present(dy)) dy = nan()
  end if
end function ode_adapted
