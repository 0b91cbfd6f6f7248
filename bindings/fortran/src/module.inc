! liboscquad for Fortran 2018. Compile this file with your program, and link with -loscquad.
!
! Each function of oscquad.h is declared below under its C name; an absent argument is NULL.
! The front doors are generic, and under the same names they also take ordinary functions,
! assumed-shape arrays and keyword arguments. The module has no variables, so it is re-entrant.
module oscquad
  use, intrinsic :: iso_c_binding
  implicit none
  private

  include 'header.inc'

  include 'declarations.inc'

  include 'hankel_declarations.inc'

  include 'tables_declarations.inc'

  include 'edges_declarations.inc'

  include 'ode_declarations.inc'

  include 'principal_declarations.inc'

  include 'vectors_declarations.inc'

contains

  include 'support.inc'

  include 'callbacks.inc'

  include 'integrals.inc'

  include 'spectra.inc'

  include 'boundaries.inc'

  include 'solutions.inc'

  include 'hankel.inc'

  include 'tables.inc'

  include 'edges.inc'

  include 'ode.inc'

  include 'principal.inc'

  include 'vectors.inc'

end module oscquad
