"""
    y, dy = solve_ode(p, q, t0, y0, dy0, times; rtol=1e-10, atol=0, maxevals, breaks)

The complex solution of `y'' + p(t) y' + q(t) y = 0` and its derivative at `times`. The coefficients
and the values `y0` and `dy0` at `t0` are real or complex, and `p` may be `nothing`.

    y, dy = solve_ode(t -> 1 / t, t -> 100, 0, 1, 0, 1:50)   # J0(10t)
"""
function solve_ode(p, q, t0::Real, y0::Number, dy0::Number, times::AbstractVector{<:Real}; options...)
    t = dense(Float64, times)
    y, dy = similar(t, ComplexF64), similar(t, ComplexF64)
    damping = p === nothing ? nothing : Callback(p)
    call(C.oq_ode_solve_complex, damping, Callback(q), t0, ComplexF64[y0, dy0], length(t), t, Options(; options...), y, dy)
    y, dy
end
