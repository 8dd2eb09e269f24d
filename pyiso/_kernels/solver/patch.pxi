# Patches: the few cells that one step of the tower looks at, as a small graph.
#
# Given a labelling of its finished ("old") cells, a patch yields a certificate and the best
# labellings of its own cell. The certificate is the exact quotient matrix after refinement, so
# the labellings that share one form a coset of a group, which is what the tower needs.


cdef cppclass Patch:
    Layout *layout
    Meter *meter
    Graph graph
    Partition part
    vector[int] names       # the patch's vertex or position i is the graph's names[i]
    vector[int] offsets     # for each cell, where it starts in the patch, or -1
    int old                 # vertices in old cells; they come first
    int size                # vertices in the step's own cell, which follow; 0 in a check
    int max_leaves          # labellings of the own cell that one evaluation may try
    int listed              # edges between vertices below this are left out
    # What each labelling of the old cells gave.
    Interner labelings
    Interner certificates
    vector[int] objects     # the number of its certificate
    vector[int] extensions  # one best labelling of the own cell, `size` entries each
    # The evaluation in hand.
    vector[int] certificate
    vector[int] best_certificate
    vector[int] best_leaves
    vector[uint64_t] row
    vector[int] branches
    vector[int] near


cdef int start_patch(Patch *patch, Layout *layout, Meter *meter) except -1 nogil:
    patch.layout = layout
    patch.meter = meter
    patch.offsets.assign(layout.count, -1)
    return 0


cdef int add_patch_row(Patch *patch, int v, const int *cells, int count) except -1 nogil:
    """Append the edges from a vertex of the whole graph into some cells of the patch."""
    cdef Layout *layout = patch.layout
    cdef Graph *graph = layout.graph
    cdef int *targets = graph.targets.data()
    cdef int *end = targets + graph.starts[v + 1]
    cdef int *edge
    cdef int i, cell
    for i in range(count):
        cell = cells[i]
        edge = lower_bound(targets + graph.starts[v], end, layout.starts[cell])
        while edge < end and edge[0] < layout.starts[cell + 1]:
            patch.graph.targets.push_back(patch.offsets[cell] + edge[0] - layout.starts[cell])
            if not graph.labels.empty():
                patch.graph.labels.push_back(graph.labels[edge - targets])
            edge += 1
    return 0


cdef int add_patch_cell(Patch *patch, int cell, const int *cells, int count) except -1 nogil:
    """Append the rows of one of the patch's cells. An old cell's rows lead to listed cells only."""
    cdef Layout *layout = patch.layout
    cdef int i, v, offset = patch.offsets[cell]
    cdef int least = 0 if offset >= patch.listed else patch.listed
    patch.near.clear()
    if <int> layout.neighbors[cell].size() < count:
        cells = layout.neighbors[cell].data()
        count = layout.neighbors[cell].size()
    if patch.size or offset >= patch.listed:  # a check refines nothing
        for i in range(count):
            if patch.offsets[cells[i]] >= least:
                patch.near.push_back(cells[i])
    for v in range(layout.starts[cell], layout.starts[cell + 1]):
        add_patch_row(patch, v, patch.near.data(), patch.near.size())
        end_row(&patch.graph, patch.graph.n if offset < patch.old else offset)
    return charge(patch.meter, count + 8 * (1 + patch.near.size()) * cell_size(layout, cell))


cdef int build_patch(Patch *patch, const int *cells, Step step) except -1 nogil:
    cdef Layout *layout = patch.layout
    cdef int i, v
    patch.names.clear()
    for i in range(step.start, step.end):
        patch.offsets[cells[i]] = patch.names.size()
        for v in range(layout.starts[cells[i]], layout.starts[cells[i] + 1]):
            patch.names.push_back(v)
    patch.old = patch.listed = patch.offsets[cells[step.subject]]
    patch.size = cell_size(layout, cells[step.subject])
    if step.kind == CHECK:
        patch.old += patch.size
        patch.size = 0
    begin_graph(&patch.graph)
    for i in range(step.start, step.end):
        add_patch_cell(patch, cells[i], cells + step.start, step.end - step.start)
    for i in range(step.start, step.end):
        patch.offsets[cells[i]] = -1
    clear_interner(&patch.labelings)
    clear_interner(&patch.certificates)
    patch.objects.clear()
    patch.extensions.clear()
    return 0


cdef int refine_patch(Patch *patch) except -1 nogil:
    """Refine, with the old cells discrete in the order that `part.order` gives."""
    cdef int i
    cells_from_order(&patch.part, patch.graph.colors.data())
    if not is_discrete(&patch.part):
        for i in range(patch.old):
            enqueue(&patch.part, i)
    return refine_up_to(&patch.graph, &patch.part, patch.part.n, NULL, patch.meter)


cdef int visit_patch_leaf(Patch *patch) except -1 nogil:
    cdef Partition *part = &patch.part
    cdef Graph *graph = &patch.graph
    cdef int cell = patch.listed, v, edge, order = -1, i
    cdef uint64_t entry
    patch.certificate.clear()
    while cell < part.n:
        v = part.order[cell]
        patch.row.clear()
        for edge in range(graph.starts[v], graph.starts[v + 1]):
            patch.row.push_back(pack(part.vertices[graph.targets[edge]].cell, label_at(graph, edge)))
        sort(patch.row.begin(), patch.row.end())
        for entry in patch.row:
            patch.certificate.push_back(high_half(entry))
            if not graph.labels.empty():
                patch.certificate.push_back(low_half(entry))
        patch.certificate.push_back(-part.cells[cell].size)
        cell += part.cells[cell].size
    charge(patch.meter, 4 * patch.certificate.size())
    if not patch.best_certificate.empty():
        order = compare_ints(
            patch.certificate.data(), patch.certificate.size(),
            patch.best_certificate.data(), patch.best_certificate.size(),
        )
    if order < 0:
        patch.best_certificate.swap(patch.certificate)
        patch.best_leaves.clear()
    if order <= 0:
        for i in range(patch.old, patch.old + patch.size):
            patch.best_leaves.push_back(part.order[i] - patch.old)
    return 0


cdef int smallest_class(Patch *patch) noexcept nogil:
    """The first of the smallest classes in the own cell that are not single, or -1."""
    cdef Cell *cells = patch.part.cells.data()
    cdef int cell = patch.old, smallest = -1
    while cell < patch.old + patch.size:
        if cells[cell].size > 1 and (smallest < 0 or cells[cell].size < cells[smallest].size):
            smallest = cell
        cell += cells[cell].size
    return smallest


cdef int branch_patch(Patch *patch, int64_t leaves) except -1 nogil:
    """Try every way to make the own cell discrete. False if there are too many."""
    cdef Partition *part = &patch.part
    cdef size_t splits = part.splits.size(), first = patch.branches.size()
    cdef int target = smallest_class(patch), size, i
    if target < 0:
        visit_patch_leaf(patch)
        return True
    size = part.cells[target].size
    # A patch without old cells has only one labelling to evaluate, so it may cost more.
    if leaves * size > max(patch.max_leaves, patch.size * (1 if patch.old else 32)):
        return False
    for i in range(size):
        patch.branches.push_back(part.order[target + i])
    for i in range(size):
        individualize(&patch.graph, part, patch.branches[first + i], NULL, patch.meter)
        if not branch_patch(patch, leaves * size):
            return False
        undo_splits(part, splits)
    patch.branches.resize(first)
    return True


cdef int solve_patch(Patch *patch, const int *labeling) except -1 nogil:
    """Find `best_certificate` and all `best_leaves` for a labelling of the old cells."""
    cdef int i
    fill_identity(&patch.part.order, patch.graph.n)
    for i in range(patch.old):
        patch.part.order[i] = labeling[i]
    refine_patch(patch)
    patch.best_certificate.clear()
    return branch_patch(patch, 1)


cdef int evaluate(Patch *patch, const int *labeling) except -2 nogil:
    """The labelling's index in `objects` and `extensions`, or -1 if it is too costly."""
    cdef int index = intern_ints(&patch.labelings, labeling, patch.old)
    if index == <int> patch.objects.size():
        if not solve_patch(patch, labeling):
            return -1
        patch.objects.push_back(intern_ints(
            &patch.certificates, patch.best_certificate.data(), patch.best_certificate.size()
        ))
        patch.extensions.insert(
            patch.extensions.end(), patch.best_leaves.data(), patch.best_leaves.data() + patch.size
        )
    return index


cdef inline bint object_precedes(Patch *patch, int a, int b) noexcept nogil:
    return 0 > compare_ints(
        interned(&patch.certificates, a), interned_length(&patch.certificates, a),
        interned(&patch.certificates, b), interned_length(&patch.certificates, b),
    )
