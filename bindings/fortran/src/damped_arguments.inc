real(c_double), intent(in) :: t0, t(:)
complex(c_double_complex), intent(in) :: initial(2)
complex(c_double_complex), intent(out) :: y(:)
complex(c_double_complex), intent(out), optional :: dy(:)
! Left unallocated, it is an absent argument.
type(oq_function), allocatable :: damping
include 'keywords.inc'
