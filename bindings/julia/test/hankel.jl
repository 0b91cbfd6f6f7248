# Bessel kernels.

@testset "one integral" begin
    @test hankel(x -> exp(-4x), 0, Inf, 3)[1]::Float64 ≈ 1 / 5
    @test hankel(x -> im * exp(-4x), 0, Inf, 3; order=2.5, rtol=1e-12)[1]::ComplexF64 ≈ im / 5 / 3^2.5
    @test hankel(one, 0, Inf, 2; spherical=true)[1] ≈ π / 4
    @test occursin("diverges", failure(() -> hankel(identity, 0, Inf, 1)).message)
    @test occursin("order", failure(() -> hankel(one, 0, 1, 1; order=-1)).message)
end

@testset "from a spectrum" begin
    F = Spectrum(x -> x^2 * exp(-x), 0, Inf)
    ω = [0.5 1; 2 30]
    @test hankel(F, ω; spherical=true) ≈ 2 ./ (1 .+ ω .^ 2) .^ 2
    @test hankel(F, 2; order=1)::ComplexF64 ≈ 6 / 5^2.5
    values, errors = hankel_with_errors(F, 0:0.5:4; order=2)
    @test all(abs.(values .- 3 .* (0:0.5:4) .^ 2 ./ (1 .+ (0:0.5:4) .^ 2) .^ 2.5) .<= errors .< 1e-9)
    @test hankel_with_errors(F, 0)[1] ≈ 2
    @test occursin("omega[0]", failure(() -> hankel(F, -1)).message)
    @test occursin("order", failure(() -> hankel(F, 1; order=0.5, spherical=true)).message)
end
