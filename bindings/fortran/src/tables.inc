! ---- Measured tables ----

recursive function table_real(x, samples, spectrum, sigma, extension, threads, message) result(status)
  real(c_double), intent(in), contiguous, target :: x(:)
  real(c_double), intent(in), contiguous, target :: samples(:)
  type(oq_spectrum), intent(out) :: spectrum
  real(c_double), intent(in), optional :: sigma(:)
  integer, intent(in), optional :: extension, threads
  character(*), intent(out), optional :: message
  integer(c_int32_t) :: status
  type(oq_samples) :: described
  described%n = size(samples, kind=c_size_t)
  if (size(samples) > 0) described%real = c_loc(samples)
  status = from_table(described, x, spectrum, sigma, extension, threads, message)
end function table_real

recursive function table_complex(x, samples, spectrum, sigma, extension, threads, message) result(status)
  real(c_double), intent(in), contiguous, target :: x(:)
  complex(c_double_complex), intent(in), contiguous, target :: samples(:)
  type(oq_spectrum), intent(out) :: spectrum
  real(c_double), intent(in), optional :: sigma(:)
  integer, intent(in), optional :: extension, threads
  character(*), intent(out), optional :: message
  integer(c_int32_t) :: status
  type(oq_samples) :: described
  described%n = size(samples, kind=c_size_t)
  if (size(samples) > 0) described%values = c_loc(samples)
  status = from_table(described, x, spectrum, sigma, extension, threads, message)
end function table_complex

recursive integer(c_int32_t) function from_table(samples, x, spectrum, sigma, extension, threads, message) result(status)
  type(oq_samples), intent(inout) :: samples
  real(c_double), intent(in), contiguous, target :: x(:)
  type(oq_spectrum), intent(out) :: spectrum
  real(c_double), intent(in), optional :: sigma(:)
  integer, intent(in), optional :: extension, threads
  character(*), intent(out), optional :: message
  type(settings), target :: given
  integer(c_int32_t) :: chosen
  status = OQ_OK
  call check_size('x', x, samples%n, status, message)
  call check_size('sigma', sigma, samples%n, status, message)
  if (status /= OQ_OK) return
  if (size(x) > 0) samples%x = c_loc(x)
  call configure(given, threads=threads)
  chosen = 0
  if (present(extension)) chosen = extension
  status = reported(oq_spectrum_from_table(samples, sigma, chosen, given%options, spectrum%handle), message)
end function from_table
