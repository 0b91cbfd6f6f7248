! ---- Bessel kernels ----

recursive function hankel_real(f, a, b, omega, kind, order, result, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  procedure(real_function) :: f
  include 'hankel_arguments.inc'
  status = reported(oq_hankel(oq_function_of(f), a, b, omega, kind, order, given%options, result), message)
end function hankel_real

recursive function hankel_complex(f, a, b, omega, kind, order, result, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  procedure(complex_function) :: f
  include 'hankel_arguments.inc'
  status = reported(oq_hankel(oq_function_of(f), a, b, omega, kind, order, given%options, result), message)
end function hankel_complex

recursive function hankel_object(f, a, b, omega, kind, order, result, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  class(oq_integrand), intent(in), target :: f
  type(oq_link), target :: link
  include 'hankel_arguments.inc'
  status = reported(oq_hankel(oq_function_of(f, link), a, b, omega, kind, order, given%options, result), message)
end function hankel_object

recursive integer(c_int32_t) function spectrum_hankel(spectrum, kind, order, omega, values, errors, message) &
    result(status)
  type(oq_spectrum), intent(in) :: spectrum
  integer(c_int32_t), intent(in) :: kind
  real(c_double), intent(in) :: order, omega(:)
  complex(c_double_complex), intent(out) :: values(:)
  real(c_double), intent(out), optional :: errors(:)
  character(*), intent(out), optional :: message
  integer(c_size_t) :: n
  n = size(omega, kind=c_size_t)
  status = OQ_OK
  call check_size('values', values, n, status, message)
  call check_size('errors', errors, n, status, message)
  if (status == OQ_OK) then
    status = reported(oq_spectrum_hankel(spectrum%handle, kind, order, n, omega, values, errors), message)
  else
    values = complex_nan()
    if (present(errors)) errors = nan()
  end if
end function spectrum_hankel
