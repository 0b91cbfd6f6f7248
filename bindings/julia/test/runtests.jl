using OscQuad, Test
using OscQuad: C

"The `OscQuadError` that `work` throws."
function failure(work)
    try
        work()
    catch exception
        return exception::OscQuadError
    end
    error("nothing was thrown")
end

@testset "OscQuad" begin
    @testset "$topic" for topic in ["static", "integrals", "spectra", "boundaries", "named_methods", "process",
                                    "hankel", "tables", "edges", "ode", "principal", "vectors"]
        include("$topic.jl")
    end
end
