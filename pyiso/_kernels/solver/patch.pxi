# Patches: the few cells that one step of the tower looks at, as a small graph.
#
# Given a labelling of its finished ("old") cells, a patch yields a certificate and the best
# labellings of its own cell. The certificate is the exact quotient matrix after refinement, so
# the labellings that share one form a coset of a group, which is what the tower needs.


cdef cppclass Layout:
    # A graph whose vertices are sorted by colour. Cell c holds starts[c]..starts[c + 1] - 1,
    # as vertices and as positions of a labelling.
    Graph *graph
    int count
    vector[int] starts
    vector[int] cell_of


cdef cppclass Interner:
    # Numbers the distinct sequences that it is shown.
    vector[int] values
    vector[size_t] starts
    vector[uint64_t] hashes
    vector[int] table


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


cdef int lay_out(Layout *layout, Graph *graph) except -1 nogil:
    cdef int v
    layout.graph = graph
    layout.cell_of.resize(graph.n)
    for v in range(graph.n):
        if v == 0 or graph.colors[v] != graph.colors[v - 1]:
            layout.starts.push_back(v)
        layout.cell_of[v] = layout.starts.size() - 1
    layout.count = layout.starts.size()
    layout.starts.push_back(graph.n)
    return 0


cdef inline int cell_size(Layout *layout, int cell) noexcept nogil:
    return layout.starts[cell + 1] - layout.starts[cell]


cdef inline int clear_interner(Interner *interner) except -1 nogil:
    interner.values.clear()
    interner.hashes.clear()
    interner.starts.assign(1, 0)
    interner.table.assign(16, -1)
    return 0


cdef inline int *interned(Interner *interner, int number) noexcept nogil:
    return interner.values.data() + interner.starts[number]


cdef inline int interned_length(Interner *interner, int number) noexcept nogil:
    return interner.starts[number + 1] - interner.starts[number]


cdef size_t find_slot(Interner *interner, const int *values, int length, uint64_t digest) noexcept nogil:
    cdef size_t mask = interner.table.size() - 1, slot = digest & mask
    cdef int number
    while interner.table[slot] >= 0:
        number = interner.table[slot]
        if interner.hashes[number] == digest and 0 == compare_ints(
            values, length, interned(interner, number), interned_length(interner, number)
        ):
            break
        slot = (slot + 1) & mask
    return slot


cdef inline int look_up(Interner *interner, const int *values, int length) noexcept nogil:
    """The number of a sequence, or -1 if it was never shown."""
    return interner.table[find_slot(interner, values, length, hash_ints(values, length))]


cdef int intern_ints(Interner *interner, const int *values, int length) except -1 nogil:
    """The number of a sequence; a new one gets the next number."""
    cdef uint64_t digest = hash_ints(values, length)
    cdef size_t slot = find_slot(interner, values, length, digest)
    cdef int number = interner.table[slot], i
    if number >= 0:
        return number
    number = interner.table[slot] = interner.hashes.size()
    interner.hashes.push_back(digest)
    interner.values.insert(interner.values.end(), values, values + length)
    interner.starts.push_back(interner.values.size())
    if 2 * interner.hashes.size() > interner.table.size():
        interner.table.assign(4 * interner.table.size(), -1)
        for i in range(number + 1):
            interner.table[find_slot(
                interner, interned(interner, i), interned_length(interner, i), interner.hashes[i]
            )] = i
    return number


cdef int start_patch(Patch *patch, Layout *layout, Meter *meter) except -1 nogil:
    patch.layout = layout
    patch.meter = meter
    patch.offsets.assign(layout.count, -1)
    return 0


cdef int build_patch(Patch *patch, const int *cells, Step step) except -1 nogil:
    cdef Layout *layout = patch.layout
    cdef Graph *graph = layout.graph
    cdef int i, v, edge, near, u, cell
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
    for i in range(<int> patch.names.size()):
        v = patch.names[i]
        charge(patch.meter, graph.starts[v + 1] - graph.starts[v])
        for edge in range(graph.starts[v], graph.starts[v + 1]):
            near = graph.targets[edge]
            cell = layout.cell_of[near]
            if patch.offsets[cell] < 0:
                continue
            u = patch.offsets[cell] + near - layout.starts[cell]
            if max(i, u) >= patch.listed:
                patch.graph.targets.push_back(u)
                if not graph.labels.empty():
                    patch.graph.labels.push_back(graph.labels[edge])
        end_row(&patch.graph, i if i < patch.old else patch.offsets[layout.cell_of[v]])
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
