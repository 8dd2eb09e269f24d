# Peeling: solve the small components of the reduced graph on their own, and number their
# vertices canonically. Each is at most half of what it came from, which bounds the recursion.


cdef struct Piece:
    # A solved component.
    int start               # in the reduction's `members`, where it stands in canonical order
    int size
    int64_t offset          # of its certificate
    int64_t length
    const int *certificate
    GroupMark group_start
    GroupMark group_end


cdef bint piece_precedes(const Piece &a, const Piece &b) noexcept nogil:
    if a.size != b.size:
        return a.size < b.size
    return compare_ints(a.certificate, a.length, b.certificate, b.length) < 0


cdef int solve_piece(Search *search, int start, int size, bint want_group) except -1 nogil:
    cdef Search *inner = search + 1
    cdef int *members = search.reduction.members.data() + start
    cdef Piece piece
    cdef int i
    piece.start = start
    piece.size = size
    piece.offset = search.certificates.size()
    piece.group_start = mark_group(&search.piece_groups)
    if size == 1:
        search.certificates.push_back(search.part.vertices[members[0]].cell)
    else:
        extract_component(
            &search.graph, &search.part, members, size, &search.reduction, &inner.graph,
            search.meter,
        )
        partition_by_color(&inner.part, &inner.graph)
        inner.root_splits = 0
        inner.meter = search.meter
        find_best_leaf(inner, CANONICAL, want_group)
        if want_group:
            append_group(&inner.group, members, &search.piece_groups)
        append_certificate(&inner.graph, inner.best.data(), &search.certificates, &search.scratch)
        search.scratch.assign(members, members + size)
        for i in range(size):
            members[i] = search.scratch[inner.best[i]]
    piece.length = search.certificates.size() - piece.offset
    piece.group_end = mark_group(&search.piece_groups)
    search.pieces.push_back(piece)
    return 0


cdef int add_cycle_of_pieces(Search *search, Piece *pieces, int count) except -1 nogil:
    cdef int *members = search.reduction.members.data()
    cdef int i, j, following
    for i in range(count):
        following = pieces[(i + 1) % count].start
        for j in range(pieces.size):
            add_move(&search.path_group, members[pieces[i].start + j], members[following + j])
    return end_generator(&search.path_group)


cdef int add_wreath_product(Search *search, Piece *pieces, int count) except -1 nogil:
    """Add the group of `count` isomorphic pieces: that of the first, wreathed with Sym(count)."""
    cdef int i, j
    copy_generators(
        &search.piece_groups, pieces.group_start.generators, pieces.group_end.generators, NULL,
        &search.path_group,
    )
    if count > 1:
        add_cycle_of_pieces(search, pieces, 2)
    if count > 2:
        add_cycle_of_pieces(search, pieces, count)
    for i in range(count):
        if i:
            search.path_group.factors.push_back(i + 1)
        for j in range(pieces.group_start.factors, pieces.group_end.factors):
            search.path_group.factors.push_back(search.piece_groups.factors[j])
    return 0


cdef int stays_in_search(Search *search, int size, int active) except -1 nogil:
    """Whether a component is left to this search, where the trace of earlier paths can prune it.

    Only one that outweighs all others can be. At the root there is no earlier path, so even that
    one moves out if its copy is much smaller than the graph.
    """
    if 2 * size <= active:
        return False
    if search.depth > 0:
        return True
    return 2 * size > search.graph.n and (
        2 * count_reduced_arcs(&search.graph, &search.part, &search.reduction)
        > <int64_t> search.graph.targets.size()
    )


cdef int peel(Search *search, int active) except -1 nogil:
    """Make all components discrete but one at most, and record in the trace what they were."""
    cdef Reduction *reduction = &search.reduction
    # Below the root the generators are worth having anyway, since they prune the search.
    cdef bint want_group = search.want_group or search.depth > 0
    cdef int start = 0, end, first = 0, i, j, count
    cdef uint64_t digest = 0
    cdef Piece *pieces
    find_components(&search.graph, &search.part, active, reduction, search.meter)
    search.pieces.clear()
    search.certificates.clear()
    clear_group(&search.piece_groups)
    for end in reduction.ends:
        if not stays_in_search(search, end - start, active):
            solve_piece(search, start, end - start, want_group)
        start = end

    pieces = search.pieces.data()
    count = search.pieces.size()
    for i in range(count):
        pieces[i].certificate = search.certificates.data() + pieces[i].offset
    sort(pieces, pieces + count, piece_precedes)
    for i in range(count):
        digest = mix(digest, hash_ints(pieces[i].certificate, pieces[i].length))
        for j in range(pieces[i].start, pieces[i].start + pieces[i].size):
            isolate(&search.part, reduction.members[j])
        if want_group and (i + 1 == count or piece_precedes(pieces[i], pieces[i + 1])):
            add_wreath_product(search, pieces + first, i + 1 - first)
            first = i + 1
    return record(&search.trace, hashed_token(digest, count))
