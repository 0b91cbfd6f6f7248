real(c_double), intent(in) :: a, b, omega
type(oq_result), intent(out) :: results(:)
integer(c_int32_t), intent(in), optional :: kernel
type(vector_link), target :: link
include 'keywords.inc'
