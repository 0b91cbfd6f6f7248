! ---- Principal values ----

interface oq_principal_value
  procedure :: oq_principal_value, principal_real, principal_complex, principal_object
end interface

interface oq_spectrum_principal_value
  procedure :: oq_spectrum_principal_value, spectrum_principal_value
end interface
