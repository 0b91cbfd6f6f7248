real(c_double), intent(in) :: t0, y0, dy0, t(:)
real(c_double), intent(out) :: y(:)
real(c_double), intent(out), optional :: dy(:)
include 'keywords.inc'
