decay(x) = exp(-x)

@testset "values and their types" begin
    value, estimate = fourier(decay, 0, Inf, 3)
    @test value ≈ 1 / (1 - 3im) rtol = 1e-9
    @test 0 <= estimate < 1e-10
    @test fourier(decay, 0, Inf, 3; kernel=cos)[1]::Float64 ≈ 0.1
    @test fourier(x -> im * decay(x), 0, Inf, 3; kernel=sin)[1] ≈ 0.3im
    @test fourier(x -> 1, 0, π, 1 // 2; kernel=cos)[1] ≈ 2
    @test [fourier(x -> exp(-rate * x), 0, Inf, 3)[1] for rate in 1:3] ≈ 1 ./ ((1:3) .- 3im)
    @test fourier(x -> 0.3 < x < 0.3001, 0, 1, 0; breaks=(0.3, 0.3001))[1] ≈ 1e-4
    @test oscillatory(one, x -> x^2, 0, Inf, 2)[1] ≈ sqrt(π * im / 8)
    @test oscillatory(one, x -> x^2, 0, Inf, 2; kernel=sin)[1]::Float64 ≈ sqrt(π) / 4
end

@testset "nesting, collection and threads" begin
    lorentzian(ω) = fourier(decay, 0, Inf, ω; kernel=cos, rtol=1e-12)[1]
    @test fourier(lorentzian, 0, Inf, 1; kernel=cos, rtol=1e-9)[1] ≈ π / 2ℯ
    @test fourier(x -> (GC.gc(false); yield(); decay(x)), 0, 1, 0; breaks=[0.5])[1] ≈ 1 - 1 / ℯ
    values = zeros(ComplexF64, 100)
    Threads.@threads for rate in 1:100
        values[rate] = fourier(x -> exp(-rate * x), 0, Inf, 3)[1]
    end
    @test values ≈ 1 ./ ((1:100) .- 3im)
end

@testset "failures" begin
    divergent = failure(() -> fourier(one, 0, Inf, 1))
    @test divergent.status == C.OQ_DIVERGENT
    @test occursin("OQ_DIVERGENT", sprint(showerror, divergent))
    @test occursin("rel_tol", failure(() -> fourier(decay, 0, 1, 1; rtol=-1)).message)
    @test occursin("abs_tol", failure(() -> fourier(decay, 0, 1, 1; atol=-1)).message)
    @test failure(() -> fourier(x -> NaN, 0, 1, 1)).status == C.OQ_NOT_FINITE
    @test_throws ArgumentError fourier(decay, 0, 1, 1; kernel=tan)
    @test_throws MethodError fourier(decay, 0, 1, 1; reltol=1e-3)
    noisy(x) = 1 + 1e-3 * hash(x) / typemax(UInt)
    value, estimate = @test_logs (:warn, r"short of its tolerance") fourier(noisy, 0, 1, 0; maxevals=2000, strict=true)
    @test abs(value - 1) <= 1e-3 + estimate && estimate > 1e-10
end

@testset "an exception in a callback stops the call and is thrown again" begin
    calls = 0
    @test_throws DomainError fourier(x -> (calls += 1; sqrt(-1 - x)), 0, 1, 1)
    @test calls == 1
    @test_throws InterruptException oscillatory(one, x -> throw(InterruptException()), 0, 1, 1)
    @test_throws MethodError fourier(x -> "text", 0, 1, 1)
    @test failure(() -> fourier(x -> fourier(one, 0, Inf, 1)[1], 0, 1, 1)).status == C.OQ_DIVERGENT
    @test fourier(decay, 0, Inf, 0)[1] ≈ 1
end

@testset "keywords" begin
    defaults = Ref{C.oq_options}()
    C.oq_options_init(defaults, sizeof(C.oq_options))
    for field in setdiff(fieldnames(C.oq_options), [:breaks, :progress])
        @test getfield(OscQuad.c_options(OscQuad.Options()), field) == getfield(defaults[], field)
    end
    for breaks in (0.5, 1 // 2, [0.5], (0.25, 0.5), 0.25:0.25:0.75, [0.25 0.5], Set([0.5]), nothing)
        @test fourier(x -> x < 0.5, 0, 1, 0; breaks=breaks)[1] ≈ 0.5
    end
    for maxevals in (Inf, 1e4, typemax(Int), big(10)^30)
        @test fourier(decay, 0, Inf, 0; maxevals=maxevals)[1] ≈ 1
    end
    for bad in ((maxevals=-1,), (maxevals=NaN,), (minevals="many",), (threads=-1,))
        @test_throws ArgumentError fourier(decay, 0, 1, 0; bad...)
    end
    @test occursin("noise", failure(() -> fourier(decay, 0, 1, 1; noise=2)).message)
    @test occursin("min_evals", failure(() -> fourier(decay, 0, 1, 1; minevals=11, maxevals=10)).message)
end

@testset "noise, minevals and strict reach the library" begin
    calls = 0
    counted(f) = (calls = 0; x -> (calls += 1; f(x)))
    for T in (Float32, ComplexF32, Float16)
        value, estimate = @test_logs fourier(counted(x -> T(exp(-x))), 0, 2, 3)
        @test abs(value - (exp(-2 + 6im) - 1) / (-1 + 3im)) <= estimate < 100eps(real(T))
        @test calls < 500
    end
    @test abs(Spectrum(counted(x -> Float32(exp(-x))), 0, 2)(0) - (1 - exp(-2))) < 1e-6 && calls < 500
    @test fourier(x -> x < 0 ? 0f0 : exp(-x), -1, Inf, 0; breaks=0)[2] < 1e-10
    @test 1e-5 < fourier(decay, 0, 1, 0; noise=1e-4)[2] < 1e-2
    @test_logs (:warn, r"short of its tolerance") fourier(decay, 0, 1, 0; noise=1e-4, strict=true)
    peak(x) = 1 + exp(-(1e4 * (x - 0.4321))^2)
    @test fourier(counted(peak), 0, 1, 0; minevals=20000)[1] ≈ 1 + sqrt(π) / 1e4
    @test calls >= 20000
end

@noinline faulty_integrand(x) = sqrt(-1 - x)

@testset "what is shown of a callback's exception includes where it was thrown" begin
    try
        fourier(faulty_integrand, 0, 1, 1)
    catch
        stack = VERSION < v"1.7" ? Base.catch_stack() : current_exceptions()
        @test stack[end][1] isa DomainError
        @test occursin("faulty_integrand", sprint(showerror, stack[1][1]))
    end
end

@testset "differential equations" begin
    y, dy = solve_ode(t -> 4, 0, 0, 2, 1:50)
    @test y ≈ sin.(2 .* (1:50))
    @test dy ≈ 2 .* cos.(2 .* (1:50))
    @test_throws DomainError solve_ode(t -> sqrt(1 - t), 0, 0, 1, [2])
end
