! ---- Many amplitudes from one computation ----

recursive function fourier_real_vector(f, a, b, omega, results, kernel, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  procedure(real_vector_function) :: f
  include 'vectors_fourier_arguments.inc'
  link%real_form => f
  status = fourier_linked(link, a, b, omega, kernel_or_exp(kernel), given%options, results, message)
end function fourier_real_vector

recursive function fourier_complex_vector(f, a, b, omega, results, kernel, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  procedure(complex_vector_function) :: f
  include 'vectors_fourier_arguments.inc'
  link%complex_form => f
  status = fourier_linked(link, a, b, omega, kernel_or_exp(kernel), given%options, results, message)
end function fourier_complex_vector

recursive function fourier_vector_subroutine(f, a, b, omega, results, kernel, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  procedure(vector_subroutine) :: f
  include 'vectors_fourier_arguments.inc'
  link%subroutine_form => f
  status = fourier_linked(link, a, b, omega, kernel_or_exp(kernel), given%options, results, message)
end function fourier_vector_subroutine

recursive function fourier_vector_object(f, a, b, omega, results, kernel, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  class(oq_vector_integrand), intent(in), target :: f
  include 'vectors_fourier_arguments.inc'
  link%object => f
  status = fourier_linked(link, a, b, omega, kernel_or_exp(kernel), given%options, results, message)
end function fourier_vector_object

recursive function spectra_real_vector(f, a, b, spectra, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  procedure(real_vector_function) :: f
  include 'vectors_spectra_arguments.inc'
  link%real_form => f
  status = spectra_linked(link, a, b, given%options, spectra, message)
end function spectra_real_vector

recursive function spectra_complex_vector(f, a, b, spectra, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  procedure(complex_vector_function) :: f
  include 'vectors_spectra_arguments.inc'
  link%complex_form => f
  status = spectra_linked(link, a, b, given%options, spectra, message)
end function spectra_complex_vector

recursive function spectra_vector_subroutine(f, a, b, spectra, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  procedure(vector_subroutine) :: f
  include 'vectors_spectra_arguments.inc'
  link%subroutine_form => f
  status = spectra_linked(link, a, b, given%options, spectra, message)
end function spectra_vector_subroutine

recursive function spectra_vector_object(f, a, b, spectra, &
    abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict) result(status)
  class(oq_vector_integrand), intent(in), target :: f
  include 'vectors_spectra_arguments.inc'
  link%object => f
  status = spectra_linked(link, a, b, given%options, spectra, message)
end function spectra_vector_object

recursive integer(c_int32_t) function fourier_linked(link, a, b, omega, kernel, options, results, message) result(status)
  type(vector_link), intent(inout), target :: link
  real(c_double), intent(in) :: a, b, omega
  integer(c_int32_t), intent(in) :: kernel
  type(oq_options), intent(in) :: options
  type(oq_result), intent(out) :: results(:)
  character(*), intent(out), optional :: message
  type(oq_vector_function) :: f
  f = function_of_link(link, size(results, kind=c_size_t))
  status = reported(oq_fourier_vector(f, a, b, omega, kernel, options, results), message)
  call check_returned(link, 'results', status, message)
end function fourier_linked

recursive integer(c_int32_t) function spectra_linked(link, a, b, options, spectra, message) result(status)
  type(vector_link), intent(inout), target :: link
  real(c_double), intent(in) :: a, b
  type(oq_options), intent(in) :: options
  type(oq_spectrum), intent(out) :: spectra(:)
  character(*), intent(out), optional :: message
  type(oq_vector_function) :: f
  type(c_ptr), allocatable :: handles(:)
  integer :: failure
  allocate (handles(size(spectra, kind=c_size_t)), stat=failure)
  if (failure /= 0) then
    status = OQ_TOO_LARGE
    if (present(message)) message = 'out of memory for the spectra'
    return
  end if
  handles(:) = c_null_ptr
  f = function_of_link(link, size(spectra, kind=c_size_t))
  status = reported(oq_spectrum_from_vector(f, a, b, options, handles), message)
  spectra%handle = handles
  call check_returned(link, 'spectra', status, message)
end function spectra_linked

recursive type(oq_vector_function) function function_of_link(link, m) result(adapted)
  type(vector_link), intent(inout), target :: link
  integer(c_size_t), intent(in) :: m
  link%m = m
  link%returned = m
  adapted%m = m
  adapted%batch = c_funloc(call_vector)
  adapted%ctx = c_loc(link)
end function function_of_link

! Gives the true cause of a call that call_vector stopped.
recursive subroutine check_returned(link, name, status, message)
  type(vector_link), intent(in) :: link
  character(*), intent(in) :: name
  integer(c_int32_t), intent(inout) :: status
  character(*), intent(inout), optional :: message
  character(100) :: text
  if (link%returned == link%m) return
  status = OQ_INVALID_ARGUMENT
  write (text, '(a, i0, 3a, i0)') 'f returned ', link%returned, ' components, but ', name, ' has size ', link%m
  if (present(message)) message = text
end subroutine check_returned

recursive integer(c_int32_t) function call_vector(n, x, y, ctx) bind(C, name='')
  integer(c_size_t), value :: n
  real(c_double), intent(in) :: x(n)
  complex(c_double_complex), intent(inout) :: y(*)
  type(c_ptr), value :: ctx
  type(vector_link), pointer :: link
  integer(c_size_t) :: j
  call c_f_pointer(ctx, link)
  call_vector = 1
  do j = 1, n
    call fill_components(link, x(j), y((j - 1) * link%m + 1:j * link%m))
    if (link%returned /= link%m) return
  end do
  call_vector = 0
end function call_vector

recursive subroutine fill_components(link, x, y)
  type(vector_link), intent(inout) :: link
  real(c_double), intent(in) :: x
  complex(c_double_complex), intent(inout) :: y(:)
  if (associated(link%real_form)) then
    call keep_real(link%real_form(x), y, link%returned)
  else if (associated(link%complex_form)) then
    call keep_complex(link%complex_form(x), y, link%returned)
  else if (associated(link%subroutine_form)) then
    call link%subroutine_form(x, y)
  else
    call link%object%at(x, y)
  end if
end subroutine fill_components

recursive subroutine keep_real(values, y, returned)
  real(c_double), intent(in) :: values(:)
  complex(c_double_complex), intent(inout) :: y(:)
  integer(c_size_t), intent(out) :: returned
  returned = size(values, kind=c_size_t)
  if (returned == size(y, kind=c_size_t)) y = values
end subroutine keep_real

recursive subroutine keep_complex(values, y, returned)
  complex(c_double_complex), intent(in) :: values(:)
  complex(c_double_complex), intent(inout) :: y(:)
  integer(c_size_t), intent(out) :: returned
  returned = size(values, kind=c_size_t)
  if (returned == size(y, kind=c_size_t)) y = values
end subroutine keep_complex
