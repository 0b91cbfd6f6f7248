! Assertions for the Fortran tests. A test program ends with `call checks_done()`.
module checks
  use, intrinsic :: iso_fortran_env, only: dp => real64
  implicit none
  private
  public :: dp, pi, i, check, checks_done

  real(dp), parameter :: pi = acos(-1.0_dp)
  complex(dp), parameter :: i = (0, 1)
  integer :: passed = 0, failed = 0

contains

  subroutine check(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (holds) then
      passed = passed + 1
    else
      failed = failed + 1
      print '(2a)', 'failed: ', what
    end if
  end subroutine check

  subroutine checks_done()
    print '(i0, a, i0, a)', passed, ' passed, ', failed, ' failed'
    if (failed > 0) error stop
  end subroutine checks_done
end module checks
