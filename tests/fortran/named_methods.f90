! One named method for each kind of callback and argument.
module problems
  use, intrinsic :: iso_c_binding
  use checks
  use oscquad
  implicit none

  ! offset + slope z
  type, extends(oq_analytic) :: line
    real(dp) :: offset, slope
  contains
    procedure :: at => line_at
  end type line

contains

  complex(dp) function line_at(self, z)
    class(line), intent(in) :: self
    complex(dp), intent(in) :: z
    line_at = self%offset + self%slope * z
  end function line_at

  complex(dp) function complex_growth(z)
    complex(dp), intent(in) :: z
    complex_growth = exp(z)
  end function complex_growth

  real(dp) function growth(x)
    real(dp), intent(in) :: x
    growth = exp(x)
  end function growth

  complex(dp) function circle(t)
    real(dp), intent(in) :: t
    circle = 2 * exp(i * t)
  end function circle

  ! On that circle a density of 1 gives -2 log 2, and a kernel of 1 adds 2 pi.
  complex(dp) function level(curve, t, z)
    integer, intent(in) :: curve
    real(dp), intent(in) :: t
    complex(dp), intent(in) :: z
    level = 2 * pi - 2 * log(2.0_dp)
  end function level

  complex(dp) function flat_kernel(s, t)
    real(dp), intent(in) :: s, t
    flat_kernel = 1
  end function flat_kernel

  ! w(s) + the integral of skew_kernel(s, t) w(t) = right_side(s) has the solution exp(2is).
  complex(dp) function skew_kernel(s, t)
    real(dp), intent(in) :: s, t
    skew_kernel = exp(i * (s - 2 * t))
  end function skew_kernel

  complex(dp) function right_side(s)
    real(dp), intent(in) :: s
    right_side = exp(2 * i * s) + 2 * pi * exp(i * s)
  end function right_side
end module problems

program named_methods
  use problems
  implicit none
  integer(c_size_t), parameter :: n = 16
  complex(dp), parameter :: unit = 1, exact = (exp(1 + 100 * i) - 1) / (1 + 100 * i)
  type(oq_result) :: r
  type(oq_link), target :: link, other_link
  type(line), target :: phase = line(0, 1), derivative = line(1, 0)
  type(oq_callback) :: callback
  type(c_ptr) :: layer
  real(dp) :: nodes(n)
  complex(dp) :: values(n)
  integer :: status, j

  status = oq_filon(oq_function_of(growth), a=0.0_dp, b=1.0_dp, omega=100.0_dp, kernel=OQ_EXP, &
                    node_set=OQ_NODES_LOBATTO, n=n, result=r)
  call check(status == OQ_OK .and. abs(r%value - exact) < 1e-12_dp, 'a function, and NULL for two arguments')
  status = oq_filon_rule(a=0.0_dp, b=1.0_dp, omega=100.0_dp, kernel=OQ_EXP, node_set=OQ_NODES_GAUSS, n=n, &
                         nodes=nodes, weights=values)
  call check(status == OQ_OK .and. abs(sum(values * exp(nodes)) - exact) < 1e-12_dp, 'arrays as outputs')

  status = oq_steepest_descent(oq_complex_function_of(complex_growth), oq_complex_function_of(phase, link), &
                               oq_complex_function_of(derivative, other_link), 0.0_dp, 1.0_dp, 100.0_dp, OQ_EXP, &
                               n_saddles=0_c_size_t, formula=OQ_SADDLE_HERMITE, points=n, result=r)
  call check(status == OQ_OK .and. abs(r%value - exact) < 1e-12_dp, 'functions of a complex variable')

  callback = oq_data_of(level, flat_kernel, link)
  status = oq_sloan_burn_solve(oq_curve_of(circle, .true.), callback%data, callback%smooth_kernel, callback%ctx, &
                               n, order=0, n_points=0_c_size_t, layer=layer)
  if (status == OQ_OK) status = oq_layer_density(layer, n, nodes, values)
  call check(status == OQ_OK .and. all(abs(values - 1) < 1e-3_dp), 'data and a kernel with one context')
  call oq_layer_free(layer)

  callback = oq_smooth_kernel_of(skew_kernel)
  status = oq_reichel_yan_solve(oq_function_of(right_side), callback%smooth_kernel, callback%ctx, 0.0_dp, &
                                unit, unit, unit, n, d=0_c_size_t, w=values)
  call check(status == OQ_OK .and. all(abs(values - exp(4 * pi * i * [(j, j = 0, 15)] / 16)) < 1e-9_dp), 'a kernel')
  call checks_done()
end program named_methods
