! ---- Strings, options and array lengths ----

! A string that the library returned, such as oq_string(oq_last_error()). Its length is not
! deferred, because gfortran keeps a deferred length in a variable that all threads share.
recursive function oq_string(pointer) result(string)
  type(c_ptr), intent(in) :: pointer
  character(strlen(pointer)) :: string
  character(kind=c_char), pointer :: characters(:)
  call c_f_pointer(pointer, characters, [len(string)])
  string = transfer(characters, string)
end function oq_string

! For an infinite limit of integration. It is made from its bits, since ieee_value may raise a flag.
pure recursive real(c_double) function oq_infinity()
  oq_infinity = transfer(int(z'7FF0000000000000', c_int64_t), 1.0_c_double)
end function oq_infinity

! Passes on the status of the call just made, and stores its message.
recursive integer(c_int32_t) function reported(status, message)
  integer(c_int32_t), intent(in) :: status
  character(*), intent(out), optional :: message
  if (present(message)) message = oq_string(oq_last_error())
  reported = status
end function reported

recursive subroutine configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
  type(settings), intent(out), target :: given
  real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
  integer, intent(in), optional :: max_evals, threads, min_evals
  logical, intent(in), optional :: strict
  ! Should this fail, the call that takes the options will say so.
  if (oq_options_init(given%options, c_sizeof(given%options)) /= OQ_OK) return
  if (present(abs_tol)) given%options%abs_tol = abs_tol
  if (present(rel_tol)) given%options%rel_tol = rel_tol
  if (present(noise)) given%options%noise = noise
  if (present(strict)) given%options%strict = merge(1, 0, strict)
  ! C would read a negative count as a huge one.
  if (present(max_evals)) given%options%max_evals = max(max_evals, 0)
  if (present(min_evals)) given%options%min_evals = max(min_evals, 0)
  if (present(threads)) given%options%threads = max(threads, 0)
  if (present(breaks)) then
    allocate (given%breaks, source=breaks)
    given%options%n_breaks = size(breaks, kind=c_size_t)
    if (size(breaks) > 0) given%options%breaks = c_loc(given%breaks)
  end if
end subroutine configure

! C cannot see an array's length. This sets `status` and `message` if `array` has the wrong one.
recursive subroutine check_size(name, array, n, status, message)
  character(*), intent(in) :: name
  type(*), intent(in), optional :: array(:)
  integer(c_size_t), intent(in) :: n
  integer(c_int32_t), intent(inout) :: status
  character(*), intent(inout), optional :: message
  character(100) :: text
  if (.not. present(array)) return
  if (size(array, kind=c_size_t) == n) return
  status = OQ_INVALID_ARGUMENT
  write (text, '(2a, i0, a, i0)') name, ' has size ', size(array, kind=c_size_t), ', not ', n
  if (present(message)) message = text
end subroutine check_size

! What outputs hold when there is no answer.
pure recursive real(c_double) function nan()
  nan = transfer(int(z'7FF8000000000000', c_int64_t), 1.0_c_double)
end function nan

pure recursive complex(c_double_complex) function complex_nan()
  complex_nan = cmplx(nan(), nan(), c_double_complex)
end function complex_nan
