# One method for each kind of callback and argument.

using OscQuad: Layer, Options, boundary_data, call, data_and_kernel, integral, real_function, smooth_kernel

@testset "functions, options, arrays and NULL" begin
    exact = (exp(1 + 100im) - 1) / (1 + 100im)
    value, estimate = integral(C.oq_filon, exp, nothing, 0, 1, 100, C.OQ_EXP, C.OQ_NODES_LOBATTO, 10, nothing)
    @test value ≈ exact && isnan(estimate)
    @test integral(C.oq_blended_parabola_auto, exp, 0, 1, 100, C.OQ_EXP, 0, Options(rtol=1e-9))[1] ≈ exact
    @test integral(C.oq_steepest_descent, exp, identity, one, 0, 1, 100, C.OQ_EXP, 0, nothing,
                   C.OQ_SADDLE_HERMITE, 10)[1] ≈ exact

    nodes, weights = zeros(10), zeros(ComplexF64, 10)
    call(C.oq_filon_rule, nothing, 0, 1, 100, C.OQ_EXP, C.OQ_NODES_GAUSS, 10, nothing, nodes, weights)
    @test sum(weights .* exp.(nodes)) ≈ exact
    @test C.oq_filon_rule(C_NULL, 0, 1, 100, C.OQ_EXP, -1, 10, C_NULL, nodes, weights) == C.OQ_INVALID_ARGUMENT

    cosint, sinint = Ref(0.0), Ref(0.0)
    call(C.oq_dftint, real_function(exp), 0, 1, 100, cosint, sinint)
    @test complex(cosint[], sinint[]) ≈ exact
    @test_throws DomainError call(C.oq_dftint, real_function(x -> sqrt(-1 - x)), 0, 1, 100, cosint, sinint)
end

@testset "curves, data and kernels" begin
    circle = Curve(t -> 2cis(t))
    u = Layer(C.oq_bialecki_yan_solve, circle, boundary_data(real), 128)
    @test u.([0.5, 0.2im]) ≈ [0.5, 0] atol = 1e-4
    @test density(u, 0) ≈ 2 / π atol = 1e-4

    # On this circle a density of 1 gives -2 log 2, and a kernel of 1 adds 2π.
    sloan_burn(both) = Layer(C.oq_sloan_burn_solve, circle, both, 16, 0, 0, nothing, nothing)
    @test density(sloan_burn(data_and_kernel(z -> -2log(2))), 0) ≈ 1 atol = 1e-3
    @test density(sloan_burn(data_and_kernel(z -> 2π - 2log(2), (s, t) -> 1)), 0) ≈ 1 atol = 1e-3
    @test_throws DomainError sloan_burn(data_and_kernel(real, (s, t) -> sqrt(-1)))

    # w(s) + the integral of exp(is - 2it) w(t) = exp(2is) + 2π exp(is) has the solution exp(2is).
    unit, w = Ref(1.0 + 0im), zeros(ComplexF64, 16)
    call(C.oq_reichel_yan_solve, s -> cis(2s) + 2π * cis(s), smooth_kernel((s, t) -> cis(s - 2t)),
         0, unit, unit, unit, 16, 0, nothing, nothing, nothing, w)
    @test w ≈ cis.(2 .* (0:15) .* 2π / 16)
end
