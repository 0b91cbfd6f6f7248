# Measured tables.

@testset "tables" begin
    x = 10 .^ range(3, -2; length=200)
    of_root = sqrt(π / 4) * (1 + im)
    @test table_spectrum(x, x .^ -0.5; to_zero=true, to_infinity=true)(2) ≈ of_root
    F = table_spectrum([x; 5], [im .* x .^ -0.5; missing]; sigma=1e-9, to_zero=true, to_infinity=true)
    value, estimate = with_errors(F, 2)
    @test abs(value - im * of_root) < estimate < 1e-5
    @test table_spectrum([2, 0, 1], [2, 0, 1]; sigma=[1, 1, 1])(0) ≈ 2
    @test_logs (:warn, r"decay") table_spectrum(x, x; to_infinity=true)
    @test occursin("sigma", failure(() -> table_spectrum(x, x; sigma=-1)).message)
    @test_throws DimensionMismatch table_spectrum(x, x; sigma=[1])
end
