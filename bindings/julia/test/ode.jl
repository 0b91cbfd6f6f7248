@testset "damped and complex equations" begin
    k, times = 10 + im, [0.5, 2, 9]
    y, dy = solve_ode(nothing, t -> k^2, 0, 1, im * k, -times)
    @test y ≈ exp.(-im * k * times) rtol = 1e-10
    @test dy ≈ im * k * y rtol = 1e-10
    y, dy = solve_ode(t -> 2 / t, t -> k^2, 0, 1, 0, times; rtol=1e-11)
    @test y ≈ sin.(k * times) ./ (k * times) rtol = 1e-10
    @test solve_ode(t -> 2 / t - 1, 0, 0, 1, 1:3)[1] ≈ (1:3) .* exp.(-(1:3)) rtol = 1e-10
    @test_throws OscQuadError solve_ode(t -> 1 / t, t -> 1, 0, 1, 1, times)
    @test_throws DomainError solve_ode(t -> sqrt(1 - t), t -> 1, 0, 1, 0, times)
end
