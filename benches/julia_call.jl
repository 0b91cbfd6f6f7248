# A short integral by `fourier`, beside the bare C call on the same Julia function.
using OscQuad, Printf
using OscQuad: C

const TARGET, CALLS, ROUNDS = 1.3, 200, 2000

decay(x) = exp(-x)

function decay_batch(n, x, y, context)
    for j in 1:n
        unsafe_store!(y, decay(unsafe_load(x, j)), j)
    end
    Int32(0)
end

function bare()
    entry = @cfunction(decay_batch, Int32, (Csize_t, Ptr{Float64}, Ptr{ComplexF64}, Ptr{Cvoid}))
    f, result = Ref(C.oq_function(C_NULL, entry, C_NULL)), Ref{C.oq_result}()
    address = C.ADDRESSES[findfirst(==(:oq_fourier), C.FUNCTIONS)]
    for _ in 1:CALLS
        ccall(address, Int32, (Ptr{C.oq_function}, Float64, Float64, Float64, Int32, Ptr{Cvoid}, Ptr{C.oq_result}),
              f, 0, 1, 100, C.OQ_EXP, C_NULL, result)
    end
end

native() = foreach(_ -> fourier(decay, 0, 1, 100), 1:CALLS)

rounds = [(@elapsed(bare()), @elapsed(native())) for _ in 1:ROUNDS]
bare_time, native_time = minimum(first, rounds), minimum(last, rounds)
@printf("C call %.0f ns, fourier %.0f ns and %d bytes: %.2f times as long (target %.1f)\n", 1e9bare_time / CALLS,
        1e9native_time / CALLS, @allocated(native()) ÷ CALLS, native_time / bare_time, TARGET)
exit(native_time > TARGET * bare_time)
