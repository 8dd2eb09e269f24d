# Data on the wire between GAP and Python. GAP writes JSON, and Python writes GAP literals.
# Points are 0-based on the wire. Nothing here is public.

# PYISO_Json(value): one line of JSON for an integer, a boolean, fail, a string, or a dense list
# or record of those.
DeclareGlobalFunction("PYISO_Json");

# PYISO_Images(perm, degree): the 0-based list of images; PYISO_Perm(images) is its inverse.
DeclareGlobalFunction("PYISO_Images");
DeclareGlobalFunction("PYISO_Perm");

# PYISO_Group(data): the group with the images data.generators and the size data.order.
DeclareGlobalFunction("PYISO_Group");

# PYISO_SparseGroup(data, points): the same, where a generator is the pair of its moved points and
# their images, each given by its position in the list points.
DeclareGlobalFunction("PYISO_SparseGroup");

# PYISO_Answer(name, arguments): calls a global function for gapbridge, and prints the value.
DeclareGlobalFunction("PYISO_Answer");
