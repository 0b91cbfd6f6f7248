@testset "Laplace" begin
    ring = Boundary([Curve(cis), Curve(t -> 2cis(t))])
    u = Solution((curve, t, z) -> curve, ring)
    finalize(ring)
    z = [1.5 1.2im; -1.1 1 + 1im]
    @test u.(z) ≈ 1 .+ log2.(abs.(z))
    @test u(1.5) ≈ 1 + log2(1.5)
    ux, uy = gradient(u, z)
    @test ux - im * uy ≈ 1 ./ (z .* log(2))
    @test gradient(u, 1.5)[1] ≈ 1 / 1.5log(2)
    @test charge(u, 2) ≈ 2π / log(2)
    @test density(u, 1, 1:2) ≈ fill(-1 / log(2), 2)
    @test at_infinity(u) ≈ 2
    @test diagnostics(u).error < 1e-9 && diagnostics(u).unknowns > 0
    @test failure(() -> capacity(ring)).status == C.OQ_INVALID_ARGUMENT

    slit = Boundary(Curve(t -> 2t; closed=false))
    @test capacity(slit) ≈ 1
    # With u = x on [-2, 2], the density is 2x / sqrt(4 - x^2).
    @test all(end_coefficients(Solution(real, slit), 1) .≈ (-2, 2))
    diamond = Curve(t -> cis(t) / (abs(cos(t)) + abs(sin(t))); corners=(0:3) .* π / 2)
    # A square's capacity is Γ(1/4)² / (4 π^1.5) times its side.
    @test capacity(Boundary(diamond; rtol=1e-7)) ≈ 0.5901702995080481 * sqrt(2) rtol = 1e-6
end

@testset "Helmholtz" begin
    wave(z) = cis(2real(z))
    u = Solution(wave, Boundary(Curve(cis); k=2))
    @test u(0.3 + 0.4im) ≈ wave(0.3)
    @test far_field(u, 0.7) ≈ u(1e8cis(0.7)) * cis(-2e8) * 1e4 atol = 1e-5
end

@testset "data that seem to take any arguments" begin
    disc = Boundary(Curve(cis))
    @test Solution(real ∘ exp, disc)(0.5) ≈ exp(0.5)
    @test Solution(real ∘ Base.Fix1(*, 2), disc)(0.5) ≈ 1
    @test Solution((arguments...) -> real(arguments...), disc)(0.5) ≈ 0.5
    @test Solution(real ∘ ((curve, t, z) -> curve + z), disc)(0.5) ≈ 1.5
    @test_throws MethodError Solution(real ∘ ((x, y) -> x), disc)
    @test Curve(cis; corners=1).corners == [1.0]
end

@testset "callbacks that throw or cancel" begin
    @test_throws DomainError Boundary(Curve(t -> sqrt(-1 - t)))
    disc = Boundary(Curve(cis))
    @test_throws DomainError Solution(z -> sqrt(-abs(z)), disc)
    @test Solution(real, disc)(0.5) ≈ 0.5

    function solve_with(progress)
        boundary = Boundary(Curve(cis); progress=progress)
        GC.gc()
        Solution(real, boundary)
    end
    stages = String[]
    solve_with((stage, fraction) -> push!(stages, stage))
    @test !isempty(stages)
    @test failure(() -> solve_with((stage, fraction) -> false)).status == C.OQ_ABORTED
    @test_throws InterruptException solve_with((stage, fraction) -> throw(InterruptException()))
end
