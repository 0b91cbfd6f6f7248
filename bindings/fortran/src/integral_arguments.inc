real(c_double), intent(in) :: a, b, omega
type(oq_result), intent(out) :: result
integer(c_int32_t), intent(in), optional :: kernel
include 'keywords.inc'
