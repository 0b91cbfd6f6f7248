! ---- Fortran functions as C callbacks ----
! The context pointer carries the function's address, or that of a link to the object.
! So nothing is stored anywhere, and no code is made on the stack.

recursive type(c_ptr) function context_of(address)
  type(c_funptr), intent(in) :: address
  context_of = transfer(address, c_null_ptr)
end function context_of

recursive type(oq_function) function function_of_real(f) result(adapted)
  procedure(real_function) :: f
  adapted%real = c_funloc(call_real)
  adapted%ctx = context_of(c_funloc(f))
end function function_of_real

recursive type(oq_function) function function_of_complex(f) result(adapted)
  procedure(complex_function) :: f
  adapted%batch = c_funloc(call_complex)
  adapted%ctx = context_of(c_funloc(f))
end function function_of_complex

recursive type(oq_function) function function_of_object(f, link) result(adapted)
  class(oq_integrand), intent(in), target :: f
  type(oq_link), intent(out), target :: link
  link%integrand => f
  adapted%batch = c_funloc(call_integrand)
  adapted%ctx = c_loc(link)
end function function_of_object

recursive type(oq_complex_function) function analytic_of_function(f) result(adapted)
  procedure(analytic_function) :: f
  adapted%batch = c_funloc(call_analytic)
  adapted%ctx = context_of(c_funloc(f))
end function analytic_of_function

recursive type(oq_complex_function) function analytic_of_object(f, link) result(adapted)
  class(oq_analytic), intent(in), target :: f
  type(oq_link), intent(out), target :: link
  link%analytic => f
  adapted%batch = c_funloc(call_analytic_object)
  adapted%ctx = c_loc(link)
end function analytic_of_object

recursive type(oq_callback) function data_of_function(f) result(adapted)
  procedure(data_function) :: f
  adapted%data = c_funloc(call_data)
  adapted%ctx = context_of(c_funloc(f))
end function data_of_function

recursive type(oq_callback) function data_of_object(f, link) result(adapted)
  class(oq_boundary_data), intent(in), target :: f
  type(oq_link), intent(out), target :: link
  link%data => f
  adapted%data = c_funloc(call_data_object)
  adapted%ctx = c_loc(link)
end function data_of_object

recursive type(oq_callback) function oq_smooth_kernel_of(smooth_kernel) result(adapted)
  procedure(kernel_function) :: smooth_kernel
  adapted%smooth_kernel = c_funloc(call_kernel)
  adapted%ctx = context_of(c_funloc(smooth_kernel))
end function oq_smooth_kernel_of

! For a method that gives one context to both.
recursive type(oq_callback) function data_with_kernel(f, smooth_kernel, link) result(adapted)
  procedure(data_function) :: f
  procedure(kernel_function) :: smooth_kernel
  type(oq_link), intent(out), target :: link
  link%data_context = context_of(c_funloc(f))
  link%kernel_context = context_of(c_funloc(smooth_kernel))
  adapted = oq_callback(c_funloc(call_paired_data), c_funloc(call_paired_kernel), c_loc(link))
end function data_with_kernel

recursive real(c_double) function call_real(x, ctx) bind(C, name='')
  real(c_double), value :: x
  type(c_ptr), value :: ctx
  procedure(real_function), pointer :: f
  call c_f_procpointer(transfer(ctx, c_null_funptr), f)
  call_real = f(x)
end function call_real

recursive integer(c_int32_t) function call_complex(n, x, y, ctx) bind(C, name='')
  integer(c_size_t), value :: n
  real(c_double), intent(in) :: x(n)
  complex(c_double_complex), intent(out) :: y(n)
  type(c_ptr), value :: ctx
  procedure(complex_function), pointer :: f
  integer(c_size_t) :: j
  call c_f_procpointer(transfer(ctx, c_null_funptr), f)
  do j = 1, n
    y(j) = f(x(j))
  end do
  call_complex = 0
end function call_complex

recursive integer(c_int32_t) function call_integrand(n, x, y, ctx) bind(C, name='')
  integer(c_size_t), value :: n
  real(c_double), intent(in) :: x(n)
  complex(c_double_complex), intent(out) :: y(n)
  type(c_ptr), value :: ctx
  type(oq_link), pointer :: link
  integer(c_size_t) :: j
  call c_f_pointer(ctx, link)
  do j = 1, n
    y(j) = link%integrand%at(x(j))
  end do
  call_integrand = 0
end function call_integrand

recursive integer(c_int32_t) function call_analytic(n, z, y, ctx) bind(C, name='')
  integer(c_size_t), value :: n
  complex(c_double_complex), intent(in) :: z(n)
  complex(c_double_complex), intent(out) :: y(n)
  type(c_ptr), value :: ctx
  procedure(analytic_function), pointer :: f
  integer(c_size_t) :: j
  call c_f_procpointer(transfer(ctx, c_null_funptr), f)
  do j = 1, n
    y(j) = f(z(j))
  end do
  call_analytic = 0
end function call_analytic

recursive integer(c_int32_t) function call_analytic_object(n, z, y, ctx) bind(C, name='')
  integer(c_size_t), value :: n
  complex(c_double_complex), intent(in) :: z(n)
  complex(c_double_complex), intent(out) :: y(n)
  type(c_ptr), value :: ctx
  type(oq_link), pointer :: link
  integer(c_size_t) :: j
  call c_f_pointer(ctx, link)
  do j = 1, n
    y(j) = link%analytic%at(z(j))
  end do
  call_analytic_object = 0
end function call_analytic_object

recursive integer(c_int32_t) function call_data(curve, n, t, z, u, ctx) bind(C, name='')
  integer(c_size_t), value :: curve, n
  real(c_double), intent(in) :: t(n)
  complex(c_double_complex), intent(in) :: z(n)
  complex(c_double_complex), intent(out) :: u(n)
  type(c_ptr), value :: ctx
  procedure(data_function), pointer :: f
  integer(c_size_t) :: j
  call c_f_procpointer(transfer(ctx, c_null_funptr), f)
  do j = 1, n
    u(j) = f(int(curve) + 1, t(j), z(j))
  end do
  call_data = 0
end function call_data

recursive integer(c_int32_t) function call_data_object(curve, n, t, z, u, ctx) bind(C, name='')
  integer(c_size_t), value :: curve, n
  real(c_double), intent(in) :: t(n)
  complex(c_double_complex), intent(in) :: z(n)
  complex(c_double_complex), intent(out) :: u(n)
  type(c_ptr), value :: ctx
  type(oq_link), pointer :: link
  integer(c_size_t) :: j
  call c_f_pointer(ctx, link)
  do j = 1, n
    u(j) = link%data%at(int(curve) + 1, t(j), z(j))
  end do
  call_data_object = 0
end function call_data_object

recursive integer(c_int32_t) function call_kernel(n, s, t, b, ctx) bind(C, name='')
  integer(c_size_t), value :: n
  real(c_double), intent(in) :: s(n)
  real(c_double), value :: t
  complex(c_double_complex), intent(out) :: b(n)
  type(c_ptr), value :: ctx
  procedure(kernel_function), pointer :: f
  integer(c_size_t) :: j
  call c_f_procpointer(transfer(ctx, c_null_funptr), f)
  do j = 1, n
    b(j) = f(s(j), t)
  end do
  call_kernel = 0
end function call_kernel

recursive integer(c_int32_t) function call_paired_data(curve, n, t, z, u, ctx) bind(C, name='')
  integer(c_size_t), value :: curve, n
  real(c_double), intent(in) :: t(n)
  complex(c_double_complex), intent(in) :: z(n)
  complex(c_double_complex), intent(out) :: u(n)
  type(c_ptr), value :: ctx
  type(oq_link), pointer :: link
  call c_f_pointer(ctx, link)
  call_paired_data = call_data(curve, n, t, z, u, link%data_context)
end function call_paired_data

recursive integer(c_int32_t) function call_paired_kernel(n, s, t, b, ctx) bind(C, name='')
  integer(c_size_t), value :: n
  real(c_double), intent(in) :: s(n)
  real(c_double), value :: t
  complex(c_double_complex), intent(out) :: b(n)
  type(c_ptr), value :: ctx
  type(oq_link), pointer :: link
  call c_f_pointer(ctx, link)
  call_paired_kernel = call_kernel(n, s, t, b, link%kernel_context)
end function call_paired_kernel

recursive integer(c_int32_t) function call_progress(stage, fraction, ctx) bind(C, name='')
  type(c_ptr), value :: stage, ctx
  real(c_double), value :: fraction
  procedure(progress_function), pointer :: f
  call c_f_procpointer(transfer(ctx, c_null_funptr), f)
  call_progress = merge(0, 1, f(oq_string(stage), fraction))
end function call_progress
