# One open node of the search tree: its children, and which of them need no visit.


cdef struct Child:
    int vertex
    int parent      # union-find over the children, by the automorphisms known so far
    int weight
    bint done       # at a root: some member of the orbit was visited or ruled out


cdef struct Retry:
    # After a tower has failed, it is tried again at this depth, or with cells this small.
    int depth
    int size


cdef enum Peeling:
    PEELED
    NOTHING_PEELED
    PEELING_SKIPPED


cdef cppclass Level:
    vector[Child] children
    int next_child
    bint started
    int cell
    int chosen              # the vertex on the current path
    int generators_seen
    int64_t work_at_entry
    # What to go back to before each child.
    size_t splits
    size_t cursor
    GroupMark group
    unordered_map[uint64_t, int] failures   # how many children have left a fixed trace in each way
    vector[int] pool        # for stabilizer.pxi
    int pooled              # how many generators were known when it was filled
    int pool_merged         # and when it last joined the children
    int64_t work_at_pooling
    Retry retry
    Peeling peeling


cdef int list_children(Level *level, Partition *part, int cell, uint64_t seed) except -1 nogil:
    """List a cell's vertices. The first few are drawn at random: they generate a group soonest."""
    cdef int size = part.cells[cell].size, i, j
    level.children.resize(size)
    cdef Child *children = level.children.data()
    for i in range(size):
        children[i] = Child(part.order[cell + i], i, 1, False)
    for i in range(min(size - 2, 8)):
        seed = mix(seed, i)
        j = i + seed % (size - i)
        children[i].vertex, children[j].vertex = children[j].vertex, children[i].vertex
    level.next_child = level.generators_seen = level.pooled = level.pool_merged = 0
    level.started = False
    level.cell = cell
    level.failures.clear()
    return 0


cdef inline Child *orbit_of(Level *level, int index) noexcept nogil:
    cdef Child *children = level.children.data()
    while children[index].parent != index:
        children[index].parent = children[children[index].parent].parent
        index = children[index].parent
    return children + index


cdef void number_children(Level *level, int *slots, bint on) noexcept nogil:
    """Write each child's index, plus one, at its vertex; or write the zeros back."""
    cdef int i
    for i in range(<int> level.children.size()):
        slots[level.children[i].vertex] = i + 1 if on else 0


cdef inline void join_orbits(Level *level, int slot, int other_slot) noexcept nogil:
    if not slot or not other_slot:
        return
    cdef Child *a = orbit_of(level, slot - 1)
    cdef Child *b = orbit_of(level, other_slot - 1)
    if a == b:
        return
    if a.weight < b.weight:
        a, b = b, a
    b.parent = a.parent
    a.weight += b.weight
    a.done |= b.done


cdef void merge_by_permutation(Level *level, const int *images, const int *slots) noexcept nogil:
    cdef int i
    for i in range(<int> level.children.size()):
        join_orbits(level, i + 1, slots[images[level.children[i].vertex]])


cdef bint fixes_path(Group *group, int generator, const char *on_path) noexcept nogil:
    cdef int j
    for j in range(first_point(group, generator), group.ends[generator]):
        if on_path[group.points[j]]:
            return False
    return True


cdef int merge_orbits(
    Level *level, Group *group, const char *on_path, int *slots, Meter *meter
) except -1 nogil:
    """Join the children by the new generators that fix the path above. `slots` stays zero."""
    cdef int generator, j
    cdef bint numbered = False
    for generator in range(level.generators_seen, <int> group.ends.size()):
        spend(&meter.unpolled, group.ends[generator] - first_point(group, generator))
        if not fixes_path(group, generator, on_path):
            continue
        if not numbered:
            numbered = True
            number_children(level, slots, True)
        for j in range(first_point(group, generator), group.ends[generator]):
            join_orbits(level, slots[group.points[j]], slots[group.images[j]])
    if numbered:
        number_children(level, slots, False)
    level.generators_seen = group.ends.size()
    return 0


cdef inline int next_open_child(Level *level) noexcept nogil:
    """The index of a child whose orbit is not done, or -1."""
    while level.next_child < <int> level.children.size():
        if not orbit_of(level, level.next_child).done:
            return level.next_child
        level.next_child += 1
    return -1


cdef inline bint is_orbit_root(Level *level, int index) noexcept nogil:
    return level.children[index].parent == index


cdef int orbit_size(Level *level, int vertex) noexcept nogil:
    cdef int i = 0
    while level.children[i].vertex != vertex:
        i += 1
    return orbit_of(level, i).weight
