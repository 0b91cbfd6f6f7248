! A caller of the Fortran 90 edition. Both routines integrate exp(-t) exp(iwt) over [0, 2].
module book
  implicit none
  interface
    subroutine dftcor(w, delta, a, b, endpts, corre, corim, corfac)
      real, intent(in) :: w, delta, a, b, endpts(:)
      real, intent(out) :: corre, corim, corfac
    end subroutine dftcor

    subroutine dftint(func, a, b, w, cosint, sinint)
      real, intent(in) :: a, b, w
      real, intent(out) :: cosint, sinint
      interface
        function func(x)
          real, intent(in) :: x(:)
          real :: func(size(x))
        end function func
      end interface
    end subroutine dftint
  end interface
contains
  function decay(t)
    real, intent(in) :: t(:)
    real :: decay(size(t))
    decay = exp(-t)
  end function decay
end module book

program old
  use book
  implicit none
  integer, parameter :: m = 512
  real, parameter :: w = 35, delta = 2.0 / m, tolerance = max(10 * epsilon(1.0), 1e-11)
  complex, parameter :: rate = cmplx(-1, w), exact = (exp(2 * rate) - 1) / rate
  integer :: j
  real :: t(0:m), c, s, factor
  call dftint(decay, 0.0, 2.0, w, c, s)
  if (.not. abs(cmplx(c, s) - exact) < tolerance) error stop 'dftint'
  t = [(j * delta, j=0, m)]
  call dftcor(w, delta, 0.0, 2.0, decay([t(:3), t(m - 3:)]), c, s, factor)
  if (.not. abs(delta * (factor * sum(exp(rate * t)) + cmplx(c, s)) - exact) < tolerance) error stop 'dftcor'
  call dftcor(w, delta, 0.0, 2.0, t(:3), c, s, factor)
  if (factor == factor) error stop 'too few end points'
end program old
