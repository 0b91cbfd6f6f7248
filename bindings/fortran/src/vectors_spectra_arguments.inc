real(c_double), intent(in) :: a, b
type(oq_spectrum), intent(out) :: spectra(:)
type(vector_link), target :: link
include 'keywords.inc'
