# The structure of a group, for gapbridge. Each function takes the record that PYISO_Group reads.
# Nothing here is public.

# The socle of a primitive group: rec(generators, order, onan_scott).
DeclareGlobalFunction("PYISO_Socle");

# A primitive group's place in the library: rec(number, name), or fail past the library's end.
DeclareGlobalFunction("PYISO_LibraryEntry");

# The composition factors from the top down: a list of rec(series, parameters, order, name).
DeclareGlobalFunction("PYISO_CompositionFactors");
