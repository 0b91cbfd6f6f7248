/* Baselines for fields among walls and materials. */
{"oq_boundary_from_edges", "n_edges=1:1..8192 n_regions=1:1..8192 .curve=NULL .n_points=3:2..262144 .points=0.5(n_points) "
                           ".closed=0~ .smooth=0~ .condition=2:0..4 .alpha=1 .point=5? .k=0 .epsilon=2"},
{"oq_boundary_solve_load", ".constants=1(1)? .data? .incident=1 .angle=0.5 .n_sources=1:0..65536 .sources=2(n_sources) "
                           ".strengths=1(n_sources)"},
{"oq_boundary_capacitance", "n=1:0..8192 edges=0(n) matrix(n) error?"},
{"oq_solution_trace", "edge=0:0..0! side=1:-1..1 n=2 t=0.5(n) u(n)? dudn(n)?"},
