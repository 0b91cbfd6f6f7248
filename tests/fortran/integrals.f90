! Single integrals and differential equations: each kind of function, keywords, nesting, OpenMP.
module integrands
  use checks
  use oscquad
  implicit none

  ! exp(-rate x)
  type, extends(oq_integrand) :: exponential
    real(dp) :: rate
  contains
    procedure :: at => exponential_at
  end type exponential

contains

  complex(dp) function exponential_at(self, x)
    class(exponential), intent(in) :: self
    real(dp), intent(in) :: x
    exponential_at = exp(-self%rate * x)
  end function exponential_at

  real(dp) function decay(x)
    real(dp), intent(in) :: x
    decay = exp(-x)
  end function decay

  complex(dp) function spiral(x)
    real(dp), intent(in) :: x
    spiral = exp((2 * i - 1) * x)
  end function spiral

  real(dp) function one(x)
    real(dp), intent(in) :: x
    one = 1
  end function one

  real(dp) function square(x)
    real(dp), intent(in) :: x
    square = x**2
  end function square

  real(dp) function window(x)
    real(dp), intent(in) :: x
    window = merge(1, 0, x > 0.3_dp .and. x < 0.3001_dp)
  end function window

  ! 1 / (1 + w^2), by a call from inside a callback.
  real(dp) function lorentzian(w)
    real(dp), intent(in) :: w
    type(oq_result) :: inner
    lorentzian = 0
    if (oq_fourier(decay, 0.0_dp, oq_infinity(), w, inner, OQ_COS, rel_tol=1e-12_dp) >= 0) lorentzian = inner%value%re
  end function lorentzian
end module integrands

program integrals
  use, intrinsic :: ieee_arithmetic, only: ieee_is_nan
  use integrands
  implicit none
  real(dp), parameter :: zero = 0, unit = 1
  type(oq_result) :: r
  character(300) :: message
  integer :: status

  call kinds_of_function()
  call keywords_and_failures()
  call floors_and_budgets()
  call threads()
  call low_level()
  call differential_equations()
  call checks_done()

contains

  subroutine expect(exact, what)
    complex(dp), intent(in) :: exact
    character(*), intent(in) :: what
    call check(status == OQ_OK .and. abs(r%value - exact) < 1e-8_dp * abs(exact), what)
  end subroutine expect

  subroutine kinds_of_function()
    status = oq_fourier(decay, zero, oq_infinity(), 3.0_dp, r)
    call expect(1 / (1 - 3 * i), 'a real function')
    status = oq_fourier(spiral, zero, oq_infinity(), 3.0_dp, r)
    call expect(1 / (1 - 5 * i), 'a complex function')
    status = oq_fourier(exponential(rate=2), zero, oq_infinity(), 3.0_dp, r)
    call expect(1 / (2 - 3 * i), 'an object')
    status = oq_fourier(lorentzian, zero, oq_infinity(), unit, r, OQ_COS, rel_tol=1e-9_dp)
    call expect(pi / 2 * exp(-unit) + 0 * i, 'a nested call')

    status = oq_oscillatory(one, square, zero, oq_infinity(), 2.0_dp, r)
    call expect(sqrt(pi * i / 8), 'a Fresnel integral')
    status = oq_oscillatory(spiral, one, zero, unit, 2.0_dp, r, kernel=OQ_COS)
    call expect(cos(2.0_dp) * (spiral(unit) - 1) / (2 * i - 1), 'a complex amplitude with a phase')
    status = oq_oscillatory(exponential(1), exponential(1), zero, unit, 50.0_dp, r)
    call expect((exp(50 * i) - exp(50 * i * exp(-unit))) / (50 * i), 'objects as amplitude and phase')
  end subroutine kinds_of_function

  subroutine floors_and_budgets()
    status = oq_fourier(window, zero, unit, zero, r, min_evals=50000)
    call expect(1e-4_dp + 0 * i, 'min_evals finds a narrow window')
    call check(r%evals >= 50000, 'min_evals are spent')
    status = oq_fourier(decay, zero, unit, zero, r, noise=1e-4_dp)
    call check(status == OQ_OK .and. r%error > 1e-5_dp .and. r%error < 1e-2_dp, 'noise is the floor')
    status = oq_fourier(decay, zero, unit, zero, r, noise=1e-4_dp, strict=.true.)
    call check(status == OQ_NOT_CONVERGED, 'under strict the floor is no success')
    message = 'unset'
    status = oq_fourier(decay, zero, oq_infinity(), zero, r, OQ_COS, zero, 1e-9_dp, 9999, [unit], 1, message)
    call check(status == OQ_OK .and. message == '', 'the message keeps its position')
  end subroutine floors_and_budgets

  subroutine keywords_and_failures()
    real(dp) :: spaced(3)
    spaced = [0.3_dp, -7.0_dp, 0.3001_dp]
    status = oq_fourier(window, zero, unit, 9.0_dp, r, kernel=OQ_SIN, breaks=spaced(1::2), message=message)
    call expect((cos(2.7_dp) - cos(2.7009_dp)) / 9 + 0 * i, 'breaks from a section with a stride')
    call check(message == '', 'no message after a success')

    status = oq_fourier(one, zero, oq_infinity(), unit, r, message=message)
    call check(status == OQ_DIVERGENT .and. ieee_is_nan(r%value%re), 'a divergent integral')
    call check(message == oq_string(oq_last_error()), 'its message')
    status = oq_fourier(decay, zero, unit, unit, r, rel_tol=-unit, message=message)
    call check(status == OQ_INVALID_ARGUMENT .and. index(message, 'rel_tol') > 0, 'rel_tol')
    status = oq_fourier(decay, zero, unit, unit, r, abs_tol=-unit, message=message)
    call check(status == OQ_INVALID_ARGUMENT .and. index(message, 'abs_tol') > 0, 'abs_tol')
    status = oq_fourier(decay, zero, unit, unit, r, max_evals=-1)
    call check(status /= OQ_OK, 'a negative max_evals is not a huge one')
    call check(oq_string(oq_status_name(OQ_SINGULAR)) // '.' == 'OQ_SINGULAR.', 'a string has its exact length')
  end subroutine keywords_and_failures

  ! Each thread has its own integrand and its own message.
  subroutine threads()
    integer, parameter :: n = 200
    logical :: right(n)
    integer :: j
    !$omp parallel do num_threads(4) schedule(static, 1)
    do j = 1, n
      block
        type(oq_result) :: mine
        character(300) :: text
        integer :: code
        code = oq_fourier(exponential(j), zero, oq_infinity(), 3.0_dp, mine, message=text)
        right(j) = code == OQ_OK .and. abs(mine%value * (j - 3 * i) - 1) < 1e-9_dp .and. text == ''
        code = oq_fourier(decay, zero, unit, unit, mine, kernel=1000 + j, message=text)
        right(j) = right(j) .and. code == OQ_INVALID_ARGUMENT .and. index(text, decimal(1000 + j)) > 0
      end block
    end do
    call check(all(right), 'OpenMP')
  end subroutine threads

  character(4) function decimal(number)
    integer, intent(in) :: number
    write (decimal, '(i4)') number
  end function decimal

  subroutine low_level()
    type(exponential), target :: f
    type(oq_link), target :: link
    type(oq_function) :: adapted
    real(dp) :: cosint, sinint
    f%rate = 4
    status = oq_fourier(oq_function_of(f, link), zero, oq_infinity(), 3.0_dp, OQ_EXP, result=r)
    call expect(1 / (4 - 3 * i), 'the C interface, with NULL options')
    status = oq_fourier(a=zero, b=unit, omega=unit, kernel=OQ_EXP, result=r)
    call check(status == OQ_INVALID_ARGUMENT, 'an absent argument is NULL')
    adapted = oq_function_of(one)
    status = oq_dftint(adapted%real, adapted%ctx, zero, unit, 5.0_dp, cosint, sinint)
    call check(status == OQ_OK .and. abs(cosint - sin(5.0_dp) / 5) < 1e-10_dp, 'a callback and its context')
  end subroutine low_level

  subroutine differential_equations()
    real(dp) :: t(3), y(3), dy(3)
    t = [1, 10, 100]
    status = oq_ode_solve(one, zero, zero, unit, t, y, dy)
    call check(status == OQ_OK .and. all(abs(y - sin(t)) + abs(dy - cos(t)) < 1e-8_dp), 'a sine')
    status = oq_ode_solve(exponential(0), zero, unit, zero, t, y, rel_tol=1e-9_dp)
    call check(status == OQ_OK .and. all(abs(y - cos(t)) < 1e-8_dp), 'an object, and no dy')
    status = oq_ode_solve(one, zero, zero, unit, t, y, dy(:2), message=message)
    call check(status == OQ_INVALID_ARGUMENT .and. message == 'dy has size 2, not 3' .and. all(ieee_is_nan(y)), 'sizes')
  end subroutine differential_equations
end program integrals
