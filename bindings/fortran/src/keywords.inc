! The argument list ends: abs_tol, rel_tol, max_evals, breaks, threads, message, min_evals, noise, strict
real(c_double), intent(in), optional :: abs_tol, rel_tol, breaks(:), noise
integer, intent(in), optional :: max_evals, threads, min_evals
logical, intent(in), optional :: strict
character(*), intent(out), optional :: message
integer(c_int32_t) :: status
type(settings), target :: given
call configure(given, abs_tol, rel_tol, max_evals, breaks, threads, min_evals, noise, strict)
