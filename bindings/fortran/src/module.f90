! liboscquad for Fortran 2018. Compile this file with your program, and link with -loscquad.
module oscquad
  use, intrinsic :: iso_c_binding
  implicit none
  private

  include 'header.inc'
end module oscquad
