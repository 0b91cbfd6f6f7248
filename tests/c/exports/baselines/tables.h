/* Measured tables. */
{"oq_spectrum_from_table", "extension=0:0..3 samples.n=8:2..1073741824 sigma=NULL samples.real=1(n)~ .values=NULL .x=NULL .a=0 .b=1"},
{"oq_spectrum_from_table", "extension=0:0..3 samples.n=8:2..1073741824 sigma=0.1(n)?~ samples.values=1(n)~ .x=1(n)?~ .a=0~ .b=1~"},
