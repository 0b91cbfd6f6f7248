# Many amplitudes from one computation.

@testset "arrays and tuples" begin
    rates = [1 2 3; 4 5 6]
    calls = 0
    values, errors = fourier(x -> (calls += 1; exp.(-x .* rates)), 0, Inf, 3)
    @test values::Matrix{ComplexF64} ≈ 1 ./ (rates .- 3im)
    @test all(abs.(values .- 1 ./ (rates .- 3im)) .<= errors::Matrix{Float64} .< 1e-10)
    @test calls < 1000

    (large, small, none), errors = fourier(x -> (exp(-x), 1e-20 / sqrt(x), 0), 0, Inf, 2; kernel=cos)
    @test large::Float64 ≈ 1 / 5 && small ≈ 1e-20 * sqrt(π) / 2 && none == 0
    @test errors isa NTuple{3,Float64} && errors[2] < 1e-30
    @test fourier(x -> (price=exp(-x), delta=im * exp(-x)), 0, Inf, 2; kernel=sin)[1].delta ≈ 2im / 5
    @test fourier(x -> [x, 1], 1, 1, 2) == ([0, 0], [0, 0])
    @test fourier(x -> Float32[exp(-x), x], 0, 1, 0; maxevals=500)[1] ≈ [1 - exp(-1), 0.5] atol = 1e-6
end

@testset "in place" begin
    decays!(y, x) = y .= exp.(-x .* (1:3))
    result = zeros(ComplexF64, 3)
    @test fourier!(decays!, result, 0, Inf, 2)[1] === result
    @test result ≈ 1 ./ ((1:3) .- 2im)
    @test fourier!(decays!, zeros(3), 0, Inf, 2; kernel=sin)[1] ≈ imag(result)
    @test [F(2) for F in Spectrum(decays!, zeros(3), 0, Inf)] ≈ result
    @test_throws ArgumentError fourier!(decays!, zeros(3), 0, Inf, 2)
    @test occursin("component 1", failure(() -> fourier!((y, x) -> y[1] = x, result, 0, 1, 2)).message)
end

@testset "spectra" begin
    F, G = Spectrum(x -> (exp(-x), x * exp(-x)), 0, Inf)
    @test F(2) ≈ 1 / (1 - 2im) && G(2) ≈ 1 / (1 - 2im)^2
    @test hankel(F, 2) ≈ 1 / sqrt(5)
    @test Spectrum(x -> [1 x; 0 x^2], 0, 1)[1, 2](0) ≈ 0.5
end

@testset "failures" begin
    @test occursin("component 1", failure(() -> fourier(x -> [1, 1 / x], 0, 1, 1)).message)
    @test failure(() -> Spectrum(x -> (1, NaN), 0, 1)).status == C.OQ_NOT_FINITE
    @test failure(() -> fourier(x -> Float64[], 0, 1, 1)).status == C.OQ_INVALID_ARGUMENT
    @test_throws DimensionMismatch fourier(x -> ones(x < 0.5 ? 2 : 3), 0, 1, 1)
    @test_throws DomainError fourier(x -> [1, sqrt(0.9 - x)], 0, 1, 1)
    @test_throws MethodError oscillatory(x -> [x, x], identity, 0, 1, 1)
    @test_logs (:warn, r"component 1") fourier(x -> (1, sin(1e5x)), 0, 1, 1; maxevals=500)
end

@testset "a scalar function keeps its types" begin
    @test @inferred(fourier(exp, 0, 1, 0))[1] ≈ ℯ - 1
    @test @inferred(Spectrum(exp, 0, 1))(0) ≈ ℯ - 1
    fade(x) = expm1(-x)
    bytes(minevals) = @allocated fourier(fade, 0, 1, 100; minevals=minevals)
    bytes(0)
    @test bytes(10_000) < 10_000
    @test fourier(x -> error("never called"), 1, 1, 2) == (0, 0)
end
