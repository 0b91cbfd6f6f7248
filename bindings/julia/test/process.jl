# Living in the user's process: Ctrl-C, and other threads' garbage collection.

"Has another process press Ctrl-C after `delay` seconds, and returns what `work` then throws."
function interrupted(work, delay)
    ccall(:jl_exit_on_sigint, Cvoid, (Cint,), 0)
    presser = run(`sh -c "sleep $delay; kill -INT $(getpid())"`; wait=false)
    try
        work()
    catch exception
        exception
    finally
        kill(presser)
        ccall(:jl_exit_on_sigint, Cvoid, (Cint,), 1)
    end
end

Sys.isunix() && @testset "Ctrl-C stops a solve and leaves its boundary fit for use" begin
    for progress in (nothing, (stage, fraction) -> true)
        discs = Boundary([Curve(t -> 3j + cis(t)) for j in 0:39]; progress=progress, threads=1)
        Solution(real, discs)
        for delay in (0.05, 0.13)
            @test interrupted(() -> foreach(_ -> Solution(real, discs), 1:10^5), delay) isa InterruptException
            @test Solution(real, discs)(0.5) ≈ 0.5
        end
    end
    @test interrupted(() -> foreach(_ -> fourier(exp, 0, 1, 100), 1:10^9), 0.1) isa InterruptException
    @test fourier(exp, 0, 1, 0)[1] ≈ ℯ - 1
end

# The call writes its outputs once to blank them, and again when it is done.
C.COLLECTS_DURING_CALLS && Threads.nthreads() > 1 && @testset "a collection does not wait for a call to end" begin
    n = 400_000
    z, u = cis.(2π .* (1:n) ./ n), zeros(ComplexF64, n)
    charges, options = ones(ComplexF64, n), OscQuad.Options(threads=1)
    GC.gc()
    was_under_way = Ref(false)
    Threads.@threads :static for role in 1:2
        if role == 1
            while iszero(u[1])
                sleep(0.001)
            end
            GC.gc(false)
            was_under_way[] = isnan(u[1])
        else
            OscQuad.call(C.oq_log_sum, n, z, charges, n, z, options, u, nothing, nothing)
        end
    end
    @test was_under_way[]
    # The distances from one nth root of unity to the others multiply to n.
    @test abs(u[1] - log(n)) < 1e-10 * n
end
