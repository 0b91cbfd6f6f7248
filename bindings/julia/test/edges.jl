@testset "a capacitor of two layers" begin
    edges = [Edge([0, 2], :dirichlet), Edge([im, 2 + im], :dirichlet), Edge([0, im], :neumann),
             Edge((2, 2 + im), :neumann), Edge([0.5im, 2 + 0.5im], :interface)]
    box = Boundary(edges, [Region(1 + 0.2im; epsilon=3), Region(1 + 0.8im)])
    matrix, error = capacitance(box, 1:2)
    @test matrix ≈ [3 -3; -3 3]
    @test error < 1e-9
    u = Solution(box; constants=[0, 1, 0, 0, 0])
    @test u(0.3 + 0.5im) ≈ 0.25
    @test isnan(u(3))
    @test all(trace(u, 5, :left, 0.2) .≈ (0.25, -1.5))
    @test trace(u, 3, :right, [0 1])[1] ≈ [0.25 1]
    @test failure(() -> trace(u, 3, :left, 0)).status == C.OQ_INVALID_ARGUMENT
    @test failure(() -> capacitance(box, 0)).status == C.OQ_INVALID_ARGUMENT
    @test_throws DimensionMismatch Solution(box; constants=[0, 1])
    @test_throws ArgumentError Edge([0, 1], :soft)
end

@testset "data, sources and incident fields" begin
    disc = Boundary(Edge(Curve(cis), :robin; alpha=2), Region(0))
    @test Solution(disc; data=(edge, t, z, normal) -> real(normal + 2z))(0.3) ≈ 0.3
    @test Solution(disc; sources=0 => 2π)(0.5) ≈ 0.5 - log(0.5)
    @test_throws DomainError Solution(disc; data=(edge, t, z, normal) -> sqrt(-1 - t))
    rod = Boundary(Edge(cis.(2π .* (1:64) ./ 64), :interface; closed=true, smooth=true), [Region(), Region(0; epsilon=3)])
    @test Solution(rod; incident=1, angle=π / 2)(0.6im) ≈ 0.3 rtol = 1e-6
end
