"The transform of x over [0, 1]."
of_ramp(ω) = (cis(ω) * (1 - im * ω) - 1) / ω^2

ωs = 1:2.5:100
x = range(0, 1; length=21)

@testset "each way to build one" begin
    @test Spectrum(identity, 0, 1; rtol=1e-12).(ωs) ≈ of_ramp.(ωs)
    @test Spectrum(x, 0, 1).(ωs) ≈ of_ramp.(ωs)
    @test Spectrum(im .* x, 0, 1; order=6).(ωs) ≈ im .* of_ramp.(ωs)
    @test Spectrum(x .^ 2, x .^ 2; order=2).(ωs) ≈ of_ramp.(ωs)
    @test Spectrum(x .^ 2, im .* x .^ 2; threads=1).(ωs) ≈ im .* of_ramp.(ωs)
    @test_throws DimensionMismatch Spectrum(x, x[2:end])
    @test occursin("order", failure(() -> Spectrum(x, 0, 1; order=3)).message)
    @test_throws DomainError Spectrum(x -> sqrt(-1 - x), 0, 1)
end

@testset "calling and broadcasting" begin
    F = Spectrum(identity, 0, 1)
    @test F(2)::ComplexF64 ≈ of_ramp(2)
    @test F.(2) ≈ of_ramp(2)
    @test F.([1 2; 3 4]) ≈ of_ramp.([1 2; 3 4])
    @test F.(Any[1, 2.5]) ≈ of_ramp.([1, 2.5])
    @test abs.(F.(sqrt.(ωs))) ≈ abs.(of_ramp.(sqrt.(ωs)))
    @test F.(view(collect(ωs), 1:2:9)) ≈ of_ramp.(ωs[1:2:9])
    @test isempty(F.(Float64[]))
    values, errors = with_errors(F, ωs)
    @test values ≈ of_ramp.(ωs) && all(0 .<= errors .< 1e-9)
    @test with_errors(F, 2)[1] ≈ of_ramp(2)
    Threads.@threads for j in eachindex(values)
        values[j] = F(2ωs[j])
    end
    @test values ≈ of_ramp.(2ωs)
end

@testset "a range gives the values at its own elements" begin
    F = Spectrum(t -> 1.0, 1000, 1001)
    exact(ω) = ω == 0 ? 1.0 + 0im : ComplexF64((cis(1001big(ω)) - cis(1000big(ω))) / (im * big(ω)))
    for ω in (range(0f0, 100f0, length=777), range(0, 100, length=777), LinRange(-1f0, 1f0, 99),
              range(-1e9, 1, length=77), 0:1//3:20, 0:50, 1.0:0.0)
        expected = ComplexF64[exact(Float64(each)) for each in ω]
        values, errors = with_errors(F, ω)
        @test all(abs.(F.(ω) .- expected) .<= 1e-11)
        @test all(abs.(values .- expected) .<= errors .+ 1e-15)
    end
end

@testset "finalizers" begin
    F = Spectrum(identity, 0, 1)
    twin = deepcopy(F)
    finalize(F)
    finalize(F)
    @test F.pointer == C_NULL
    @test failure(() -> twin(1)).status == C.OQ_INVALID_ARGUMENT

    collected = Threads.Atomic{Int}(0)
    for _ in 1:20
        finalizer(_ -> Threads.atomic_add!(collected, 1), Spectrum(identity, 0, 1))
    end
    GC.gc()
    @test collected[] >= 19
end
