! ---- Spectra ----

recursive function spectrum_real(f, a, b, spectrum, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  procedure(real_function) :: f
  real(c_double), intent(in) :: a, b
  type(oq_spectrum), intent(out) :: spectrum
  include 'keywords.inc'
  status = reported(oq_spectrum_from_function(oq_function_of(f), a, b, given%options, spectrum%handle), message)
end function spectrum_real

recursive function spectrum_complex(f, a, b, spectrum, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  procedure(complex_function) :: f
  real(c_double), intent(in) :: a, b
  type(oq_spectrum), intent(out) :: spectrum
  include 'keywords.inc'
  status = reported(oq_spectrum_from_function(oq_function_of(f), a, b, given%options, spectrum%handle), message)
end function spectrum_complex

recursive function spectrum_object(f, a, b, spectrum, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  class(oq_integrand), intent(in), target :: f
  type(oq_link), target :: link
  real(c_double), intent(in) :: a, b
  type(oq_spectrum), intent(out) :: spectrum
  include 'keywords.inc'
  status = reported(oq_spectrum_from_function(oq_function_of(f, link), a, b, given%options, spectrum%handle), message)
end function spectrum_object

recursive function even_real(samples, a, b, spectrum, order, threads, message) result(status)
  real(c_double), intent(in), contiguous, target :: samples(:)
  real(c_double), intent(in) :: a, b
  include 'samples_arguments.inc'
  if (size(samples) > 0) described%real = c_loc(samples)
  described%a = a
  described%b = b
  status = from_samples(described, spectrum, order, threads, message)
end function even_real

recursive function even_complex(samples, a, b, spectrum, order, threads, message) result(status)
  complex(c_double_complex), intent(in), contiguous, target :: samples(:)
  real(c_double), intent(in) :: a, b
  include 'samples_arguments.inc'
  if (size(samples) > 0) described%values = c_loc(samples)
  described%a = a
  described%b = b
  status = from_samples(described, spectrum, order, threads, message)
end function even_complex

recursive function uneven_real(x, samples, spectrum, order, threads, message) result(status)
  real(c_double), intent(in), contiguous, target :: samples(:)
  real(c_double), intent(in), contiguous, target :: x(:)
  include 'samples_arguments.inc'
  if (size(samples) > 0) described%real = c_loc(samples)
  if (size(x) > 0) described%x = c_loc(x)
  call check_size('x', x, described%n, status, message)
  if (status /= OQ_OK) return
  status = from_samples(described, spectrum, order, threads, message)
end function uneven_real

recursive function uneven_complex(x, samples, spectrum, order, threads, message) result(status)
  complex(c_double_complex), intent(in), contiguous, target :: samples(:)
  real(c_double), intent(in), contiguous, target :: x(:)
  include 'samples_arguments.inc'
  if (size(samples) > 0) described%values = c_loc(samples)
  if (size(x) > 0) described%x = c_loc(x)
  call check_size('x', x, described%n, status, message)
  if (status /= OQ_OK) return
  status = from_samples(described, spectrum, order, threads, message)
end function uneven_complex

recursive integer(c_int32_t) function from_samples(samples, spectrum, order, threads, message) result(status)
  type(oq_samples), intent(in) :: samples
  type(oq_spectrum), intent(out) :: spectrum
  integer, intent(in), optional :: order, threads
  character(*), intent(out), optional :: message
  type(settings), target :: given
  integer(c_int32_t) :: chosen_order
  call configure(given, threads=threads)
  chosen_order = 0
  if (present(order)) chosen_order = order
  status = reported(oq_spectrum_from_samples(samples, chosen_order, given%options, spectrum%handle), message)
end function from_samples

recursive integer(c_int32_t) function spectrum_at(spectrum, omega, values, errors, message) result(status)
  type(oq_spectrum), intent(in) :: spectrum
  real(c_double), intent(in) :: omega(:)
  complex(c_double_complex), intent(out) :: values(:)
  real(c_double), intent(out), optional :: errors(:)
  character(*), intent(out), optional :: message
  integer(c_size_t) :: n
  n = size(omega, kind=c_size_t)
  status = OQ_OK
  call check_size('values', values, n, status, message)
  call check_size('errors', errors, n, status, message)
  if (status == OQ_OK) then
    status = reported(oq_spectrum_at(spectrum%handle, n, omega, values, errors), message)
  else
    values = complex_nan()
    if (present(errors)) errors = nan()
  end if
end function spectrum_at

! values(j) is at omega0 + (j - 1) * step.
recursive integer(c_int32_t) function spectrum_grid(spectrum, omega0, step, values, errors, message) result(status)
  type(oq_spectrum), intent(in) :: spectrum
  real(c_double), intent(in) :: omega0, step
  complex(c_double_complex), intent(out) :: values(:)
  real(c_double), intent(out), optional :: errors(:)
  character(*), intent(out), optional :: message
  integer(c_size_t) :: n
  n = size(values, kind=c_size_t)
  status = OQ_OK
  call check_size('errors', errors, n, status, message)
  if (status == OQ_OK) then
    status = reported(oq_spectrum_grid(spectrum%handle, omega0, step, n, values, errors), message)
  else
    values = complex_nan()
    errors = nan()
  end if
end function spectrum_grid

recursive subroutine spectrum_free(spectrum)
  type(oq_spectrum), intent(inout) :: spectrum
  call oq_spectrum_free(spectrum%handle)
  spectrum%handle = c_null_ptr
end subroutine spectrum_free
