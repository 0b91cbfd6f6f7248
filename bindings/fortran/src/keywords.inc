real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:)
integer, intent(in), optional :: max_evals, threads
character(*), intent(out), optional :: message
integer(c_int32_t) :: status
type(settings), target :: given
call configure(given, abs_tol, rel_tol, max_evals, breaks, threads)
