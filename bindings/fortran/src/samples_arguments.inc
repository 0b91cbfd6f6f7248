type(oq_spectrum), intent(out) :: spectrum
integer, intent(in), optional :: order, threads
character(*), intent(out), optional :: message
integer(c_int32_t) :: status
type(oq_samples) :: described
status = OQ_OK
described%n = size(samples, kind=c_size_t)
