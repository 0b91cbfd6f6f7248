! ---- Bessel kernels ----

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
