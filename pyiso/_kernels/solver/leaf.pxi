# What happens at a leaf. Leaves are ordered by their trace, then by the renumbered graph. The
# least one is the canonical labelling, and two equal ones give an automorphism.

cdef enum:
    LEAF_TOKEN = 0x7FFFFFFF     # no position or count


cdef int leaf_equals_best_of(Search *search, Search *other) except -1 nogil:
    """Whether the other's best leaf maps onto this leaf. The map is left in `images`."""
    cdef int n = search.graph.n, i, v
    search.images.resize(n)
    cdef int *images = search.images.data()
    for i in range(n):
        images[other.best[i]] = search.part.order[i]
    charge(search.meter, n + search.graph.targets.size())
    for v in range(n):
        if other == search and images[v] == v:
            continue
        if not maps_vertex(&other.graph, &search.graph, images, v, search.zeros.data()):
            return False
    return True


cdef int leaf_precedes_best(Search *search) except -1 nogil:
    cdef vector[int] *both = &search.certificates
    both.clear()
    append_certificate(&search.graph, search.part.order.data(), both, &search.scratch)
    append_certificate(&search.graph, search.best.data(), both, &search.scratch)
    cdef int64_t length = both.size() // 2
    return compare_ints(both.data(), length, both.data() + length, length) < 0


cdef int keep_as_best(Search *search) except -1 nogil:
    cdef int depth
    search.trace.improved = False
    search.best = search.part.order
    search.best_path.resize(search.depth)
    for depth in range(search.depth):
        search.best_path[depth] = search.levels[depth].chosen
    search.best_orbits.assign(search.depth, 1)
    if search.trace.fixed:
        search.first_path.resize(search.depth)
        for depth in range(search.depth):
            search.first_path[depth].retry = search.levels[depth].retry
            search.first_path[depth].peeling = search.levels[depth].peeling
    search.best_factors = search.path_group.factors
    search.best_tower_group = search.tower_group
    return copy_generators(&search.path_group, 0, search.path_group.ends.size(), NULL, &search.group)


cdef int shared_depth(Search *search) noexcept nogil:
    """How many vertices the current path shares with the best one."""
    cdef int depth = 0, limit = min(search.depth, <int> search.best_path.size())
    while depth < limit and search.levels[depth].chosen == search.best_path[depth]:
        depth += 1
    return depth


cdef int visit_leaf(Search *search) except -1 nogil:
    cdef int v, fork
    if record(&search.trace, LEAF_TOKEN) == WORSE:
        return SEARCHING
    if search.goal != NULL and leaf_equals_best_of(search, search.goal):
        return MATCHED
    if search.trace.improved or search.best.empty():
        keep_as_best(search)
    elif leaf_equals_best_of(search, search):
        for v in range(search.graph.n):
            add_move(&search.group, v, search.images[v])
        end_generator(&search.group)
        # The whole branch is an image of the best path's branch, which is finished.
        fork = shared_depth(search)
        while search.depth > fork + 1:
            search.depth -= 1
            search.on_path[search.levels[search.depth].chosen] = False
    elif not search.trace.fixed and leaf_precedes_best(search):
        keep_as_best(search)
    return SEARCHING
