! ---- Principal values ----

recursive function principal_real(f, a, b, pole, omega, result, kernel, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  procedure(real_function) :: f
  real(c_double), intent(in) :: pole
  include 'integral_arguments.inc'
  status = reported(oq_principal_value(oq_function_of(f), a, b, pole, omega, &
      kernel_or_exp(kernel), given%options, result), message)
end function principal_real

recursive function principal_complex(f, a, b, pole, omega, result, kernel, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  procedure(complex_function) :: f
  real(c_double), intent(in) :: pole
  include 'integral_arguments.inc'
  status = reported(oq_principal_value(oq_function_of(f), a, b, pole, omega, &
      kernel_or_exp(kernel), given%options, result), message)
end function principal_complex

recursive function principal_object(f, a, b, pole, omega, result, kernel, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  class(oq_integrand), intent(in), target :: f
  type(oq_link), target :: link
  real(c_double), intent(in) :: pole
  include 'integral_arguments.inc'
  status = reported(oq_principal_value(oq_function_of(f, link), a, b, pole, omega, &
      kernel_or_exp(kernel), given%options, result), message)
end function principal_object

recursive integer(c_int32_t) function spectrum_principal_value(spectrum, poles, values, errors, message) result(status)
  type(oq_spectrum), intent(in) :: spectrum
  real(c_double), intent(in) :: poles(:)
  complex(c_double_complex), intent(out) :: values(:)
  real(c_double), intent(out), optional :: errors(:)
  character(*), intent(out), optional :: message
  integer(c_size_t) :: n
  n = size(poles, kind=c_size_t)
  status = OQ_OK
  call check_size('values', values, n, status, message)
  call check_size('errors', errors, n, status, message)
  if (status == OQ_OK) then
    status = reported(oq_spectrum_principal_value(spectrum%handle, n, poles, values, errors), message)
  else
    values = complex_nan()
    if (present(errors)) errors = nan()
  end if
end function spectrum_principal_value
