real(c_double), intent(in) :: a, b, omega, order
integer(c_int32_t), intent(in) :: kind
type(oq_result), intent(out) :: result
include 'keywords.inc'
