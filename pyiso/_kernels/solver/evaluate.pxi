# Evaluating a patch: a small search over the labellings of its own cell.
#
# Given a labelling of the old cells, a patch yields a certificate and a best labelling of its
# own cell. The certificate is the exact quotient matrix after refinement, so the labellings that
# share one form a coset of a group, which is what the tower needs. The labellings of the own
# cell that share one differ by the *kernel*.

cdef enum:
    NEW_LEAVES = -1
    TOO_COSTLY = -2


cdef int visit_patch_leaf(Patch *patch) except -3 nogil:
    """NEW_LEAVES, or the number of an earlier leaf with the same certificate."""
    cdef Partition *part = &patch.part
    cdef Graph *graph = &patch.graph
    cdef int cell = patch.listed, v, edge, leaf, i, known = patch.leaves.hashes.size()
    cdef uint64_t entry
    patch.certificate.clear()
    while cell < part.n:
        v = part.order[cell]
        patch.row.clear()
        for edge in range(graph.starts[v], graph.starts[v + 1]):
            patch.row.push_back(
                pack(part.vertices[graph.targets[edge]].cell, label_at(graph, edge))
            )
        sort(patch.row.begin(), patch.row.end())
        for entry in patch.row:
            patch.certificate.push_back(high_half(entry))
            if not graph.labels.empty():
                patch.certificate.push_back(low_half(entry))
        patch.certificate.push_back(-part.cells[cell].size)
        cell += part.cells[cell].size
    charge(patch.meter, 4 * patch.certificate.size())
    leaf = intern_ints(&patch.leaves, patch.certificate.data(), patch.certificate.size())
    for i in range(patch.size):
        patch.last_leaf[i] = part.order[patch.old + i] - patch.old
    if leaf < known:
        return leaf
    patch.leaf_labelings.insert(
        patch.leaf_labelings.end(), patch.last_leaf.begin(), patch.last_leaf.end()
    )
    return NEW_LEAVES if leaf < max(patch.size, patch.max_leaves) else TOO_COSTLY


cdef int smallest_class(Patch *patch) noexcept nogil:
    """The first of the smallest classes in the own cell that are not single, or -1."""
    cdef Cell *cells = patch.part.cells.data()
    cdef int cell = patch.old, smallest = -1
    while cell < patch.old + patch.size:
        if cells[cell].size > 1 and (smallest < 0 or cells[cell].size < cells[smallest].size):
            smallest = cell
        cell += cells[cell].size
    return smallest


cdef int add_to_kernel(Patch *patch, int leaf, int depth) except -1 nogil:
    """Keep the permutation that takes an earlier leaf to the last one."""
    cdef size_t base = patch.kernel.size()
    cdef int i
    patch.kernel.resize(base + patch.size)
    for i in range(patch.size):
        patch.kernel[base + patch.leaf_labelings[leaf * patch.size + i]] = patch.last_leaf[i]
    patch.kernel_depths.push_back(depth)
    return 0


cdef int branch_patch(Patch *patch, int depth, int width) except -3 nogil:
    """Reach a leaf of each certificate below a node. `width` sums the branchings above it.

    A node whose first leaf was seen before is the image of a finished one, and returns that
    leaf's number. Along the first path, such siblings give the kernel's transversals.
    """
    cdef Partition *part = &patch.part
    cdef size_t splits = part.splits.size(), first = patch.branches.size()
    cdef bint on_first_path = patch.leaves.hashes.empty()
    cdef int target = smallest_class(patch), size, i, found, under_first = 0
    if target < 0:
        return visit_patch_leaf(patch)
    size = part.cells[target].size
    if width + size > patch.size + patch.size // 8 + patch.spare_width:
        return TOO_COSTLY
    for i in range(size):
        patch.branches.push_back(part.order[target + i])
    if on_first_path and patch.guide != NULL:
        i = part.vertices[patch.old + patch.guide[target + size - 1 - patch.old]].position - target
        patch.branches[first + i] = patch.branches[first]
        patch.branches[first] = part.order[target + i]
    for i in range(size):
        undo_splits(part, splits)
        individualize(&patch.graph, part, patch.branches[first + i], NULL, patch.meter)
        found = branch_patch(patch, depth + 1, width + size)
        patch.branches.resize(first + size)
        if found == TOO_COSTLY or (i == 0 and found != NEW_LEAVES):
            return found
        if i == 0:
            under_first = patch.leaves.hashes.size()
        elif on_first_path and 0 <= found < under_first:
            add_to_kernel(patch, found, depth)
    return NEW_LEAVES


cdef int solve_patch(Patch *patch, const int *labeling, const int *guide) except -1 nogil:
    """Find the leaves and the kernel for a labelling of the old cells. False if too costly."""
    cdef int i
    fill_identity(&patch.part.order, patch.graph.n)
    for i in range(patch.old):
        patch.part.order[i] = labeling[i]
    refine_patch(patch)
    patch.guide = guide
    clear_interner(&patch.leaves)
    patch.leaf_labelings.clear()
    patch.last_leaf.resize(patch.size)
    patch.branches.clear()
    patch.kernel.clear()
    patch.kernel_depths.clear()
    return branch_patch(patch, 0, 0) != TOO_COSTLY


cdef int evaluate(Patch *patch, const int *labeling) except -2 nogil:
    """The labelling's index in `objects` and `extensions`, or -1 if it is too costly."""
    cdef int index = intern_ints(&patch.labelings, labeling, patch.old), best = 0, leaf
    cdef int *extension
    if index == <int> patch.objects.size():
        if not solve_patch(patch, labeling, NULL):
            return -1
        for leaf in range(1, <int> patch.leaves.hashes.size()):
            if precedes(&patch.leaves, leaf, best):
                best = leaf
        patch.objects.push_back(intern_ints(
            &patch.certificates, interned(&patch.leaves, best), interned_length(&patch.leaves, best)
        ))
        extension = patch.leaf_labelings.data() + best * patch.size
        patch.extensions.insert(patch.extensions.end(), extension, extension + patch.size)
    return index
