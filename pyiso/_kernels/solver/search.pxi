# The search: individualise, refine, and keep the least leaf.
#
# Leaves are ordered by their trace, then by the renumbered graph. The least one is the canonical
# labelling, two equal ones give an automorphism, and the group's order is the product of the
# orbit sizes along the path to it. Every choice of what to do at a node depends on the node's
# isomorphism type alone, so all constants here and in the tower are part of the canonical form.

cdef enum:
    MAX_NESTING = 70        # each nested search halves the vertices or the edges
    LEAF_TOKEN = 0
    TOWER_MIN_CELLS = 16
    TOWER_MAX_CELL_SIZE = 1024
    RACE_EFFORT = 4


cdef enum Outcome:
    SEARCHING
    FINISHED
    MATCHED         # a leaf equals the goal's best leaf
    OUT_OF_WORK


cdef cppclass Search:
    Graph graph
    Partition part
    Trace trace
    Meter *meter
    bint want_group
    # The current path.
    vector[Level] levels
    int depth
    vector[char] on_path
    Group path_group        # of what was peeled on the way
    Group tower_group
    # The least leaf so far.
    vector[int] best
    vector[int] best_path
    vector[int] best_orbits
    vector[int] best_factors
    Group best_tower_group
    Group group             # the automorphisms found; complete once the search has finished
    # When testing isomorphism: a finished search of the other graph, and when to stop trying.
    Search *goal
    int64_t work_limit
    # Working space.
    Reduction reduction
    vector[Piece] pieces
    vector[int] certificates
    Group piece_groups
    vector[int] scratch
    vector[int] images
    vector[int] zeros


cdef int spend_node(Meter *meter) except -1 nogil:
    meter.nodes_left -= 1
    return 0 if meter.nodes_left >= 0 else raise_budget_spent()


cdef int raise_budget_spent() except -1 with gil:
    raise SearchBudgetSpent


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
    if not climb_tower(&component, &order, &group if search.want_group else NULL, search.meter):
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
        and size <= TOWER_MAX_CELL_SIZE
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
    elif leaf_precedes_best(search):
        keep_as_best(search)
    return SEARCHING


cdef int try_child(Search *search, Level *level, int index) except -1 nogil:
    """Go back to the level's node, and from there to one child."""
    cdef int position, verdict
    spend_node(search.meter)
    undo_splits(&search.part, level.splits)
    search.trace.cursor = level.cursor
    position = isolate(&search.part, level.children[index].vertex)
    verdict = record(&search.trace, position + 1)
    if verdict != PROCEED:
        return verdict
    enqueue(&search.part, position)
    return refine_up_to(&search.graph, &search.part, search.part.n, &search.trace, search.meter)


cdef int race(Search *search, Level *level, int leader) except -1 nogil:
    """After a child has beaten the best trace, look for a still better one before going down.

    Each rival runs only as far as the leader has. That costs little, and saves finishing a
    branch for every improvement. Returns the last leader.
    """
    cdef int64_t limit = search.meter.work + RACE_EFFORT * (search.meter.work - level.work_at_entry)
    cdef int index, verdict
    search.trace.halt_at_end = True
    for index in range(leader + 1, <int> level.children.size()):
        if search.meter.work > limit:
            break
        if orbit_of(level, index).done:
            continue
        verdict = try_child(search, level, index)
        if verdict == WORSE:
            orbit_of(level, index).done = True
        elif verdict == BETTER:
            leader = index
    search.trace.halt_at_end = False
    return leader


cdef int enter_next_child(Search *search, Level *level) except -1 nogil:
    """Move to the next child that may hold a best leaf. False if there is none."""
    cdef int index, verdict = WORSE
    search.on_path[level.chosen] = False
    rewind_group(&search.path_group, level.group)
    while verdict == WORSE:
        if level.started:
            merge_orbits(level, &search.group, search.on_path.data(), search.zeros.data())
        level.started = True
        index = next_open_child(level)
        if index < 0:
            return False
        search.trace.halt_if_better = True
        verdict = try_child(search, level, index)
        if verdict == BETTER:
            index = race(search, level, index)
        search.trace.halt_if_better = False
        if verdict == BETTER:
            verdict = try_child(search, level, index)
        orbit_of(level, index).done = True
    level.chosen = level.children[index].vertex
    search.on_path[level.chosen] = True
    return True


cdef int advance(Search *search) except -1 nogil:
    """Move to the next node in depth-first order, closing the levels that are exhausted."""
    cdef Level *level
    while search.depth:
        level = &search.levels[search.depth - 1]
        if enter_next_child(search, level):
            return SEARCHING
        search.depth -= 1
        if search.depth < <int> search.best_path.size() and shared_depth(search) == search.depth:
            search.best_orbits[search.depth] = orbit_size(level, search.best_path[search.depth])
    return FINISHED


cdef int walk_tree(Search *search) except -1 nogil:
    cdef int outcome = SEARCHING, n = search.graph.n
    search.depth = 0
    search.on_path.assign(n, False)
    search.zeros.assign(n, 0)
    search.best.clear()
    search.best_path.clear()
    clear_group(&search.path_group)
    clear_group(&search.group)
    reset_reduction(&search.reduction, n)
    while outcome == SEARCHING:
        outcome = visit_node(search)
        if outcome == SEARCHING:
            outcome = advance(search)
        if outcome == SEARCHING and search.goal != NULL:
            if search.trace.improved:
                outcome = FINISHED
            elif search.meter.work > search.work_limit:
                outcome = OUT_OF_WORK
    return outcome


cdef int find_best_leaf(Search *search, bint want_group) except -1 nogil:
    """From an equitable partition, find `best` and, if wanted, the whole of `group`."""
    reset_trace(&search.trace)
    search.want_group = want_group
    search.goal = NULL
    walk_tree(search)
    if want_group:
        search.group.factors = search.best_factors
        search.group.factors.insert(
            search.group.factors.end(), search.best_orbits.begin(), search.best_orbits.end()
        )
        append_group(&search.best_tower_group, NULL, &search.group)
    return 0


cdef int find_goal(Search *search, Search *goal) except -1 nogil:
    """Whether this graph has the goal's best leaf. If so, `images` maps the goal's graph to it.

    The goal's trace leads straight to that leaf if there is one. If there is none, no leaf is
    reached and no automorphism prunes the tree, so after as much work as the goal took we start
    again and compare canonical labellings.
    """
    cdef int outcome
    reset_trace(&search.trace)
    search.trace.tokens = goal.trace.tokens
    search.want_group = False
    search.goal = goal
    search.work_limit = 2 * search.meter.work
    cdef size_t splits = search.part.splits.size()
    outcome = walk_tree(search)
    if outcome != OUT_OF_WORK:
        return outcome == MATCHED
    undo_splits(&search.part, splits)
    find_best_leaf(search, False)
    search.part.order = search.best
    return leaf_equals_best_of(search, goal)
