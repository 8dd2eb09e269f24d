# What happens at a node of the search: peel, then finish by the tower or branch.
#
# Every choice here depends on the node's isomorphism type alone. So the constants, here and in
# the sieve and the tower, are part of the canonical form.

cdef enum:
    TOWER_MIN_CELLS = 16
    TOWER_MAX_CELL_SIZE = 1024


cdef int search_would_crawl(Search *search, Census census) except -1 nogil:
    """Whether no vertex of the target cell would split as much as a quarter of the cells."""
    cdef Partition *part = &search.part
    cdef int size = part.cells[census.largest].size, v
    cdef int enough = part.cell_count + census.cells // 4
    cdef size_t splits = part.splits.size()
    cdef bint crawls = True
    search.scratch.assign(
        part.order.data() + census.largest, part.order.data() + census.largest + size
    )
    for v in search.scratch:
        enqueue(part, isolate(part, v))
        refine_up_to(&search.graph, part, enough, NULL, search.meter)
        crawls = part.cell_count < enough
        undo_splits(part, splits)
        if not crawls:
            break
    return crawls


cdef int finish_by_tower(Search *search, int active) except -1 nogil:
    """Make the partition discrete with the group tower. False if that is too costly."""
    cdef Partition *part = &search.part
    cdef vector[int] members, order
    cdef Graph component
    cdef Group group
    cdef int v
    for v in part.order:
        if not part.vertices[v].single:
            members.push_back(v)
    extract_component(
        &search.graph, part, members.data(), active, &search.reduction, &component, search.meter
    )
    cdef bint may_be_best = search.best.empty() or not search.trace.fixed
    if not climb_tower(
        &component, &order, &group if search.want_group and may_be_best else NULL, search.meter
    ):
        return False
    append_group(&group, members.data(), &search.tower_group)
    for v in order:
        isolate(part, members[v])
    return True


cdef int open_node(Search *search, Census census) except -1 nogil:
    """Finish a node by the tower where that is due, or else push it as a level."""
    cdef int size = search.part.cells[census.largest].size
    cdef int retry_depth = 0, retry_size = 0
    cdef Level *level
    if search.depth:
        retry_depth = search.levels[search.depth - 1].retry_depth
        retry_size = search.levels[search.depth - 1].retry_size
    if (
        census.cells >= TOWER_MIN_CELLS
        and size <= min(<int> TOWER_MAX_CELL_SIZE, census.vertices // 8)
        and (search.depth >= retry_depth or size <= retry_size)
        and search_would_crawl(search, census)
    ):
        if finish_by_tower(search, census.vertices):
            return 0
        retry_depth = 2 * search.depth + 1
        retry_size = size // 2

    if search.depth == <int> search.levels.size():
        search.levels.resize(search.depth + 1)
    level = &search.levels[search.depth]
    search.depth += 1
    list_children(level, &search.part, census.largest, search.meter.work)
    level.chosen = level.children[0].vertex
    level.work_at_entry = search.meter.work
    level.splits = search.part.splits.size()
    level.cursor = search.trace.cursor
    level.group = mark_group(&search.path_group)
    level.retry_depth = retry_depth
    level.retry_size = retry_size
    if may_sift(search):
        if search.goal == NULL:
            sample_root(search)
        elif search.sieve.done.size() < search.goal.sieve.done.size():
            search.sieve.tokens = search.goal.sieve.done[search.sieve.done.size()]
    return 0


cdef int visit_node(Search *search) except -1 nogil:
    """Handle a node whose refinement was no worse than the best path's."""
    cdef Partition *part = &search.part
    cdef int before = part.cell_count
    cdef Census census
    clear_group(&search.tower_group)
    if not is_discrete(part):
        charge(search.meter, part.n)
        census = take_census(part, 0, part.n)
        if peel(search, census.vertices) == WORSE:
            return SEARCHING
        if not is_discrete(part):
            open_node(search, census if part.cell_count == before else take_census(part, 0, part.n))
    return visit_leaf(search) if is_discrete(part) else SEARCHING
