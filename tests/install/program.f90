! A user's program that only has to find the module and the library.
program user
  use oscquad
  implicit none
  if (oq_string(oq_status_name(OQ_OK)) /= 'OQ_OK') error stop
end program user
