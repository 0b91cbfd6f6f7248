# Principal values.

@testset "principal values" begin
    lorentzian(x) = 1 / (1 + x^2)
    @test principal_value(lorentzian, -Inf, Inf, 2)[1]::Float64 ≈ -0.4π
    @test principal_value(one, -Inf, Inf, 2, 3)[1] ≈ im * π * cis(6)
    @test principal_value(one, -Inf, Inf, 2, 3; kernel=sin, rtol=1e-12)[1]::Float64 ≈ π * cos(6)
    @test occursin("jumps", failure(() -> principal_value(sign, -1, 2, 0)).message)

    F, poles = Spectrum(lorentzian, -Inf, Inf), -3:0.5:3
    values, errors = principal_value(F, poles)
    @test values ≈ -π .* poles .* lorentzian.(poles) && all(errors .< 1e-9)
    @test principal_value(F, 2)[1] ≈ -0.4π
end
